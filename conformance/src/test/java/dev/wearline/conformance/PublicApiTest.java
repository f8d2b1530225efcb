package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.junit.jupiter.api.Test;

/**
 * The libraries' public API is a promise, so it is listed in {@code config/api.txt}. With
 * -Dwearline.addFixtures, what is new is added. No line is ever removed.
 */
class PublicApiTest {
  private static final Path LIST = Launcher.HOME.resolve("config/api.txt");
  private static final Set<String> OF_EVERY_CLASS = Set.of("equals", "hashCode", "toString");
  private static final Pattern PACKAGE = Pattern.compile("\\b([a-z]+\\.)+(?=[A-Z])");
  private static final Pattern NOT_API =
      Pattern.compile(
          ".*\\.(models\\.binary\\.\\w+|learning\\.(Forest|Tree|WeightedSample|Margins|Network|Regimes|Scaling|SensorFusion))\\b.*");

  private static boolean isApi(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !NOT_API.matcher(type.getName()).matches()
        && type.getEnclosingClass().map(PublicApiTest::isApi).orElse(true);
  }

  private static boolean isOffered(JavaMember member) {
    return member.getModifiers().contains(JavaModifier.PUBLIC)
        && !member.getModifiers().contains(JavaModifier.SYNTHETIC)
        && !member.isAnnotatedWith(Internal.class)
        && !OF_EVERY_CLASS.contains(member.getName());
  }

  private static String signature(JavaMember member) {
    return member instanceof JavaField field
        ? field.reflect().toGenericString()
        : ((Executable) member.reflect()).toGenericString();
  }

  private static Stream<String> linesOf(JavaClass type) {
    Stream<String> members =
        type.getMembers().stream()
            .filter(PublicApiTest::isOffered)
            .map(PublicApiTest::signature)
            .filter(NOT_API.asMatchPredicate().negate())
            .map(
                text ->
                    text.replace(type.getName() + ".", "")
                        .replaceFirst("^public (final |abstract )?", ""))
            .map(text -> ": " + PACKAGE.matcher(text).replaceAll(""));
    String name = type.getName().substring("dev.wearline.".length());
    return Stream.concat(Stream.of(""), members).map(member -> name + member);
  }

  @Test
  void itNeitherShrinksNorGrowsUnnoticed() throws IOException {
    Set<String> offered =
        new ClassFileImporter()
            .importPackages("dev.wearline.models", "dev.wearline.transforms").stream()
                .filter(type -> !type.getSimpleName().equals("package-info"))
                .filter(PublicApiTest::isApi)
                .flatMap(PublicApiTest::linesOf)
                .collect(Collectors.toSet());
    Set<String> listed = new TreeSet<>(Files.readAllLines(LIST));
    if (System.getProperty("wearline.addFixtures") != null) {
      listed.addAll(offered);
      Files.write(LIST, listed);
    }

    assertThat(
        "gone", listed.stream().filter(line -> !offered.contains(line)).toList(), is(empty()));
    assertThat(
        "not listed",
        offered.stream().filter(line -> !listed.contains(line)).toList(),
        is(empty()));
  }
}
