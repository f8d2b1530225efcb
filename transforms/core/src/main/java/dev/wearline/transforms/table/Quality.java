package dev.wearline.transforms.table;

import dev.wearline.transforms.input.BadRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The table that counts the problems of each column, and shows the first case of each.
 *
 * <p>Readers report their problems as {@link Counts}, which already add up over workers and are
 * kept in checkpoints. The table's rows are made from the sums.
 */
public final class Quality {
  public static final Table TABLE =
      Table.of(
          "quality",
          Column.text("column").key(),
          Column.text("problem").key(),
          Column.integer("count"),
          Column.text("source"),
          Column.integer("position"),
          Column.text("text"));

  /** The count of rows with a mark of failure that was understood. */
  @Internal public static final String FAILURE_MARKS = "failure_marks";

  /** The count of rows in long form that have values, at a time at which no row has the age. */
  @Internal public static final String ROWS_APART_FROM_AGE = "rows_apart_from_age";

  /** The same for a time at which no row has the cohort, or none has the group. */
  @Internal public static final String ROWS_APART_FROM_COHORT = "rows_apart_from_cohort";

  /** A count of this prefix is named by the column and the problem. */
  static final String PROBLEM = "problem:";

  /**
   * A count of this prefix is named by the column, the problem, and a case's order, source, line
   * and text.
   */
  static final String CASE = "case:";

  private static final String SEPARATOR = "\u001f";
  private static final int LONGEST_PART = 300;

  private Quality() {}

  /** The name under which a column's problem is counted. */
  @Internal
  public static String countName(String column, String problem) {
    return PROBLEM + join(column, problem);
  }

  /** The table's rows, in order. */
  public static List<Row> rows(Counts counts) {
    Map<String, String[]> firstCases = new HashMap<>();
    for (String name : counts.startingWith(CASE).keySet()) {
      String[] parts = split(name);
      firstCases.putIfAbsent(parts[0] + SEPARATOR + parts[1], parts);
    }
    List<Row> rows = new ArrayList<>();
    counts
        .startingWith(PROBLEM)
        .forEach(
            (name, count) -> {
              String[] key = split(name);
              String[] first = firstCases.get(name);
              rows.add(
                  first == null
                      ? Row.of(TABLE, key[0], key[1], count, null, null, null)
                      : Row.of(
                          TABLE,
                          key[0],
                          key[1],
                          count,
                          first[3],
                          Long.valueOf(first[4]),
                          first[5]));
            });
    rows.sort(Comparator.comparing(Row::sortKey, Arrays::compareUnsigned));
    return rows;
  }

  static String[] split(String name) {
    return name.split(SEPARATOR, -1);
  }

  static String join(String... parts) {
    return Stream.of(parts)
        .map(part -> BadRow.shorten(part, LONGEST_PART).replace(SEPARATOR, " "))
        .collect(Collectors.joining(SEPARATOR));
  }
}
