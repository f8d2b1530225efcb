package dev.wearline.transforms.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;
import picocli.CommandLine.Command;

/** Finds the analyses, sources and sinks that are registered under {@code META-INF/services}. */
@Internal
public final class Registry {
  private static final List<ServiceLoader.Provider<Analysis>> ANALYSES = providers(Analysis.class);

  private Registry() {}

  /** The names of the analyses that a user may ask for, in the order of their registration. */
  public static List<String> analysisNames() {
    return ANALYSES.stream()
        .map(Registry::nameOf)
        .filter(name -> !name.equals(Overview.NAME))
        .toList();
  }

  /** A new instance of the named analysis, whose options have their defaults. */
  public static Optional<Analysis> analysis(String name) {
    return ANALYSES.stream()
        .filter(each -> nameOf(each).equals(name))
        .findFirst()
        .map(ServiceLoader.Provider::get);
  }

  /** A new instance of each analysis and of the {@link Overview}, by name. */
  public static Map<String, Analysis> analyses() {
    Map<String, Analysis> all = new LinkedHashMap<>();
    ANALYSES.forEach(each -> all.put(nameOf(each), each.get()));
    return all;
  }

  /** The source of a job's inputs. A live one must have them all. */
  public static Source source(List<String> inputs) {
    List<Source> all = load(Source.class);
    Source source =
        all.stream()
            .filter(each -> inputs.stream().anyMatch(input -> hasScheme(input, each.schemes())))
            .findFirst()
            .or(() -> all.stream().filter(each -> each.schemes().isEmpty()).findFirst())
            .orElseThrow();
    if (source.isLive() && !inputs.stream().allMatch(input -> hasScheme(input, source.schemes()))) {
      throw new IllegalArgumentException("input names a topic, so it cannot name files too");
    }
    return source;
  }

  /** Empty if the output is a folder. */
  public static Optional<Sink> sink(String output) {
    return output.contains(":")
        ? load(Sink.class).stream().filter(sink -> hasScheme(output, sink.schemes())).findFirst()
        : Optional.empty();
  }

  /** Empty if the output has no transactions. */
  public static Optional<Loader> loader(String output) {
    return sink(output).filter(Loader.class::isInstance).map(Loader.class::cast);
  }

  /** Empty if the input is no table of a database. */
  public static Optional<TableServer> tableServer(String input) {
    return input.contains(":")
        ? load(TableServer.class).stream()
            .filter(server -> hasScheme(input, server.schemes()))
            .findFirst()
        : Optional.empty();
  }

  /** A new instance of each class that is registered for an interface. */
  public static <T> List<T> load(Class<T> service) {
    return providers(service).stream().map(ServiceLoader.Provider::get).toList();
  }

  private static boolean hasScheme(String address, Set<String> schemes) {
    return schemes.stream().anyMatch(scheme -> address.startsWith(scheme + ":"));
  }

  private static String nameOf(ServiceLoader.Provider<Analysis> analysis) {
    return analysis.type().getAnnotation(Command.class).name();
  }

  /** On a cluster, a thread's own class loader may not see the job's jar. */
  private static <T> List<ServiceLoader.Provider<T>> providers(Class<T> service) {
    return ServiceLoader.load(service, Registry.class.getClassLoader()).stream().toList();
  }
}
