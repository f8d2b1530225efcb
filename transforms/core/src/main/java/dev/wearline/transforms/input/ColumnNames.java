package dev.wearline.transforms.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Compares column names as people would: without regard to case, spaces and punctuation. */
@Internal
public final class ColumnNames {

  private ColumnNames() {}

  public static String simplify(String name) {
    StringBuilder simple = new StringBuilder();
    String normal = Normalizer.normalize(name, Normalizer.Form.NFKC);
    for (int i = 0; i < normal.length(); i += Character.charCount(normal.codePointAt(i))) {
      if (Character.isLetterOrDigit(normal.codePointAt(i))) {
        simple.appendCodePoint(Character.toLowerCase(normal.codePointAt(i)));
      }
    }
    return simple.isEmpty() ? name.strip() : simple.toString();
  }

  /** The same for names that differ only in case and the spaces around them. */
  public static String caseless(String name) {
    return Blanks.strip(name).toLowerCase(Locale.ROOT);
  }

  /**
   * The name that a mistyped one most likely means, if any is within so many edits or a third of
   * its length.
   */
  public static Optional<String> nearest(String typed, Stream<String> names, int edits) {
    String simple = simplify(typed);
    ToLongFunction<String> distance =
        other -> LevenshteinDistance.getDefaultInstance().apply(simple, simplify(other));
    return names
        .filter(other -> distance.applyAsLong(other) <= Math.max(edits, simple.length() / 3))
        .min(Comparator.comparingLong(distance));
  }

  /** The place of a name, exact if it is there and else in any spelling; or -1. */
  public static int indexOf(String name, List<String> names) {
    return names.contains(name)
        ? names.indexOf(name)
        : names.stream().map(ColumnNames::simplify).toList().indexOf(simplify(name));
  }

  /**
   * Mends a list that was cut at every comma: pieces that together give one of the names become
   * that name.
   */
  public static List<String> rejoin(List<String> pieces, List<String> names) {
    List<String> withCommas = names.stream().filter(name -> name.contains(",")).toList();
    List<String> joined = new ArrayList<>();
    int start = 0;
    while (start < pieces.size()) {
      String name = pieces.get(start);
      int length = 1;
      for (String other : withCommas) {
        int count = other.split(",", -1).length;
        if (count > length
            && start + count <= pieces.size()
            && simplify(String.join(",", pieces.subList(start, start + count)))
                .equals(simplify(other))) {
          name = other;
          length = count;
        }
      }
      joined.add(name);
      start += length;
    }
    return joined;
  }

  /** The names in an option's value, which is one name or several with commas between them. */
  public static List<String> listed(String value, List<String> names) {
    return !value.contains(",") || names.contains(value)
        ? List.of(value)
        : rejoin(
            Stream.of(value.split(",")).map(String::strip).filter(name -> !name.isEmpty()).toList(),
            names);
  }

  /** An option as it is typed into a shell. */
  public static String option(String name, String value) {
    return "--"
        + name
        + "="
        + (value.matches("[\\w.,:/@%+=-]*") ? value : "'" + value.replace("'", "'\\''") + "'");
  }
}
