package dev.wearline.fleet;

import java.time.DateTimeException;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Guesses the options that say how a column's values are read. */
final class ValueGuess {
  private static final List<String> SHORT_DATES =
      List.of("d-MMM-yy", "d.M.yy", "M/d/yy", "d/M/yy", "d-M-yy", "d MMM yy");
  private static final List<String> CLOCKS =
      List.of("", " H:mm", " H:mm:ss", " H:mm:ss.SSS", " h:mm a", " h:mm:ss a");

  /** A control system's tag ends in one of these after the sensor's name. */
  private static final String ATTRIBUTE = "(?i)pv|sp|op|cv|mv|f_cv|val|value|out";

  private ValueGuess() {}

  /** The patterns that read all of some times whose years have two digits. */
  static List<String> timeFormats(List<String> times) {
    return SHORT_DATES.stream()
        .flatMap(date -> CLOCKS.stream().map(date::concat))
        .filter(
            pattern -> {
              DateTimeFormatter format =
                  new DateTimeFormatterBuilder()
                      .parseCaseInsensitive()
                      .appendPattern(pattern)
                      .toFormatter(Locale.ENGLISH);
              return !times.isEmpty() && times.stream().allMatch(time -> fits(format, time));
            })
        .toList();
  }

  /** A pattern that splits all the tags into an asset and a measure. */
  static Optional<String> tagPattern(List<String> tags) {
    Predicate<String> fitsAll =
        pattern ->
            !tags.isEmpty()
                && tags.stream().allMatch(tag -> tag.length() < 500 && tag.matches(pattern));
    return Stream.of(".", "/", ":")
        .flatMap(
            mark -> {
              String quoted = mark.equals(".") ? "\\." : mark;
              boolean endsInAttribute =
                  tags.stream()
                      .allMatch(tag -> tag.substring(tag.lastIndexOf(mark) + 1).matches(ATTRIBUTE));
              String start = "(?<asset>.+)" + quoted;
              return Stream.of(start + "(?<measure>.+" + quoted + ".+)", start + "(?<measure>.+)")
                  .skip(endsInAttribute ? 0 : 1);
            })
        .filter(fitsAll)
        .findFirst();
  }

  /** The values that seem to mean a failure, in a column whose marks are not the usual ones. */
  static List<String> failureValues(List<String> marks, int rows) {
    List<String> distinct = marks.stream().distinct().toList();
    return distinct.size() == 1 && marks.size() < rows && distinct.get(0).equalsIgnoreCase("x")
        ? distinct
        : distinct.stream()
            .filter(mark -> mark.matches("(?i)fail(ed|ure)?|broken|breakdown|trip(ped)?|fault"))
            .toList();
  }

  private static boolean fits(DateTimeFormatter format, String time) {
    try {
      return format.parse(time).isSupported(ChronoField.EPOCH_DAY);
    } catch (DateTimeException other) {
      return false;
    }
  }
}
