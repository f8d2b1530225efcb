package dev.wearline.transforms.table;

import dev.wearline.transforms.input.Flaw;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/** Adds the problems that one reader finds to its counts; see {@link Quality}. */
@Internal
public final class QualityTally {
  /** Counts are reported again and again, so their number has a limit. */
  private static final int MOST_PROBLEMS = 2000;

  /** Rows nearly always come in order, so a first case is rarely replaced by an earlier one. */
  private static final int MOST_REPLACEMENTS = 8;

  private static final String OTHER_COLUMNS = "(other columns)";

  private final RowBuffer rows;
  private final Map<List<String>, Problem> problems = new HashMap<>();

  private static final class Problem {
    final String countName;
    long firstOrder = Long.MAX_VALUE;
    int cases;

    Problem(List<String> key) {
      countName = Quality.countName(key.get(0), key.get(1));
    }
  }

  public QualityTally(RowBuffer rows) {
    this.rows = rows;
  }

  /**
   * Counts a problem.
   *
   * @param order the row's place in the whole input
   */
  public void add(Flaw flaw, String source, long line, long order) {
    List<String> key = List.of(flaw.column(), flaw.problem());
    if (problems.size() >= MOST_PROBLEMS && !problems.containsKey(key)) {
      key = List.of(OTHER_COLUMNS, flaw.problem());
    }
    Problem problem = problems.computeIfAbsent(key, Problem::new);
    rows.count(problem.countName, 1);
    if (order < problem.firstOrder && problem.cases++ <= MOST_REPLACEMENTS) {
      problem.firstOrder = order;
      String sortable = String.format(Locale.ROOT, "%016x", order ^ Long.MIN_VALUE);
      rows.count(
          Quality.CASE
              + Quality.join(
                  key.get(0), key.get(1), sortable, source, Long.toString(line), flaw.text()),
          1);
    }
  }
}
