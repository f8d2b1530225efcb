package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.Cells;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Reads the tags of long form. Each reader needs its own {@link #copy}. */
@Internal
public final class Tags implements Serializable {
  /** The most measures that the tags of one input may name. */
  public static final int MOST_MEASURES = 10_000;

  private static final long serialVersionUID = 1;
  private static final int LONGEST = 500;
  private static final int MOST_REMEMBERED = 200_000;
  private static final String ASSET = "asset";
  private static final String MEASURE = "measure";

  private final Field field;
  private final String valueName;
  private final @Nullable Pattern pattern;

  private final WantedTags wanted;

  private final Map<String, Tag> known = new HashMap<>();
  private final Set<String> measures = new HashSet<>();

  /**
   * What a tag says.
   *
   * @param asset empty if it names none
   * @param name the tag without the asset
   * @param measure empty if its value is not read as one
   */
  public record Tag(String asset, String name, String measure, Set<Role> roles)
      implements Serializable {}

  Tags(Field field, String valueName, ReadOptions options, Map<Role, String> roles) {
    this(
        field,
        valueName,
        options.cellRules().tagPattern().isEmpty()
            ? null
            : Pattern.compile(options.cellRules().tagPattern()),
        WantedTags.of(options.measures(), roles));
  }

  private Tags(Field field, String valueName, @Nullable Pattern pattern, WantedTags wanted) {
    this.field = field;
    this.valueName = valueName;
    this.pattern = pattern;
    this.wanted = wanted;
  }

  static void check(String pattern) {
    try {
      Pattern.compile(pattern);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "tagPattern is not a regular expression: " + e.getDescription(), e);
    }
    if (!pattern.isEmpty() && !hasGroup(pattern, ASSET) && !hasGroup(pattern, MEASURE)) {
      throw new IllegalArgumentException(
          "tagPattern needs a group called asset or measure, as in '(?<asset>[^.]+)\\.(?<measure>.+)'");
    }
  }

  static boolean namesAssets(String pattern) {
    return hasGroup(pattern, ASSET);
  }

  public Tags copy() {
    return wanting(wanted);
  }

  WantedTags wanted() {
    return wanted;
  }

  Tags wanting(WantedTags other) {
    return new Tags(field, valueName, pattern, other);
  }

  /** A reader that finds only the tags' names, and so has no limit on their number. */
  public Tags withoutMeasures() {
    return wanting(WantedTags.of(Optional.of(List.of()), roles()));
  }

  /** The names of the tags that fill roles. */
  public Map<Role, String> roles() {
    return wanted.roles();
  }

  /** The row's tag, or throws {@link BadRow}. */
  public Tag read(Cells cells) {
    String text = field.repeatedName(cells);
    Tag tag = known.get(text);
    if (tag == null) {
      tag = parse(text);
      if (known.size() == MOST_REMEMBERED) {
        known.clear();
      }
      known.put(text, tag);
    }
    return tag;
  }

  /** The different names that the sample's tags give, in order. */
  List<String> namesIn(Sample sample, Function<Tag, String> part) {
    SortedSet<String> names = new TreeSet<>();
    for (List<String> row : sample.rows()) {
      try {
        names.add(part.apply(read(row::get)));
      } catch (BadRow rejectedWhenRead) {
        // The job reports this row later, when it rejects it.
      }
    }
    names.remove("");
    return List.copyOf(names);
  }

  /** The words for an input with too many tags. */
  public static String tooMany() {
    return String.format(
        Locale.ROOT,
        "is beyond the limit of %,d different tags; split off the asset with --tagPattern, or choose some with --measures",
        MOST_MEASURES);
  }

  private Tag parse(String text) {
    if (text.isEmpty()) {
      throw BadRow.missing(field.name());
    }
    if (text.length() > LONGEST) {
      throw new BadRow(
          field.name(), text, "is longer than the limit of " + LONGEST + " characters for a tag");
    }
    if (pattern == null) {
      return tagOf("", text);
    }
    Matcher parts = pattern.matcher(text);
    if (!parts.matches()) {
      throw new BadRow(field.name(), text, "does not match --tagPattern");
    }
    return tagOf(group(parts, ASSET, ""), group(parts, MEASURE, valueName));
  }

  private String group(Matcher parts, String name, String otherwise) {
    if (!hasGroup(parts.pattern().pattern(), name)) {
      return otherwise;
    }
    String text = Blanks.strip(Objects.toString(parts.group(name), ""));
    if (text.isEmpty()) {
      throw new BadRow(field.name(), parts.group(), "has no " + name + " by --tagPattern");
    }
    return text;
  }

  private Tag tagOf(String asset, String name) {
    String measure = wanted.measureOf(name);
    if (!measure.isEmpty() && measures.add(measure) && measures.size() > MOST_MEASURES) {
      measures.remove(measure);
      throw new BadRow(field.name(), name, tooMany());
    }
    return new Tag(asset, name, measure, wanted.rolesOf(name));
  }

  private static boolean hasGroup(String pattern, String name) {
    return pattern.contains("(?<" + name + ">");
  }
}
