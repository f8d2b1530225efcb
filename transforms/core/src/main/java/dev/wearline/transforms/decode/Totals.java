package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Knows the rows of totals under a table by a word in one of their first cells.
 *
 * @param endsTheSample whether the last of the first rows is one, as in a small table
 */
record Totals(List<String> names, boolean endsTheSample) implements Serializable {
  private static final Pattern WORD =
      Pattern.compile(
          "(?i)((grand|sub)[- ]?)?totals?:?|(sum|summe|gesamt|totale|average|mean|mittelwert|minimum|maximum):?");
  private static final int MOST_COLUMNS = 3;

  /** Finds none. */
  static final Totals NONE = new Totals(List.of(), false);

  /** A word such as Total that many rows start with is a name. */
  static Totals of(Sample sample) {
    List<String> names = sample.names();
    Totals totals =
        new Totals(List.copyOf(names.subList(0, Math.min(MOST_COLUMNS, names.size()))), false);
    Map<String, Long> words =
        sample.rows().stream()
            .flatMap(row -> totals.in(row::get).stream())
            .map(Flaw::text)
            .filter(word -> !ColumnNames.caseless(word).startsWith("sub"))
            .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    return words.values().stream().anyMatch(count -> count > 1)
        ? NONE
        : new Totals(
            totals.names,
            !sample.rows().isEmpty()
                && totals.in(sample.rows().get(sample.rows().size() - 1)::get).isPresent());
  }

  /** Throws a {@link BadRow} that {@link BadRow#isTotals}, if this row is one. */
  void check(Cells cells) {
    in(cells)
        .ifPresent(
            flaw -> {
              throw new BadRow(flaw.column(), flaw.text(), flaw.problem());
            });
  }

  static boolean isWord(String text) {
    return WORD.matcher(text).matches();
  }

  /** After another filled cell only Total counts, since Average may be a grade. */
  private Optional<Flaw> in(Cells cells) {
    boolean isFirst = true;
    for (int column = 0; column < names.size(); column++) {
      String text = Double.isNaN(cells.plainNumber(column, '.')) ? cells.repeatedText(column) : "0";
      if (text.length() > 2
          && isWord(text)
          && (isFirst || ColumnNames.caseless(text).contains("total"))) {
        return Optional.of(new Flaw(names.get(column), Flaw.TOTALS, text));
      }
      isFirst &= text.isEmpty();
    }
    return Optional.empty();
  }
}
