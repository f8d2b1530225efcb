package dev.wearline.transforms.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What the user said of their files' form; the rest is worked out from the files.
 *
 * @param knownNames names that a header is likely to hold, simplified
 * @param named the columns that options name, as they were typed
 */
@Internal
public record FormatHints(
    Set<String> knownNames,
    List<String> named,
    Optional<Character> delimiter,
    Optional<Charset> encoding,
    Optional<String> sheet,
    Optional<Boolean> header) {

  /** The hints for CSV in UTF-8 whose header has these names. */
  public static FormatHints ofCsv(Set<String> knownNames) {
    return new FormatHints(
            knownNames,
            List.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty())
        .asCsv();
  }

  /** These hints, for text that is known to be CSV in UTF-8. */
  public FormatHints asCsv() {
    return new FormatHints(knownNames, named, Optional.of(','), Optional.of(UTF_8), sheet, header);
  }

  /** These hints, with the names that the other ones know too. */
  public FormatHints and(FormatHints other) {
    Set<String> names = new HashSet<>(knownNames);
    names.addAll(other.knownNames);
    return new FormatHints(
        names,
        Stream.concat(named.stream(), other.named.stream()).distinct().toList(),
        delimiter,
        encoding,
        sheet,
        header);
  }
}
