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
  private final Map<String, Problem> byName = new HashMap<>();

  /** The same by column and problem, which spares building a name for each cell. */
  private final Map<List<String>, Problem> recent = new HashMap<>();

  private static final class Problem {
    final String name;
    final String countName;
    long firstOrder = Long.MAX_VALUE;
    int cases;

    Problem(String name) {
      this.name = name;
      countName = Quality.PROBLEM + name;
    }
  }

  /**
   * It goes on from the cases that the counts hold, since an engine may make a reader anew for
   * every batch.
   */
  public QualityTally(RowBuffer rows) {
    this.rows = rows;
    for (String name : rows.counts().startingWith(Quality.CASE).keySet()) {
      String[] parts = Quality.split(name);
      Problem problem = byName.computeIfAbsent(Quality.join(parts[0], parts[1]), Problem::new);
      problem.cases++;
      problem.firstOrder =
          Math.min(problem.firstOrder, Long.parseUnsignedLong(parts[2], 16) ^ Long.MIN_VALUE);
    }
  }

  /**
   * Counts a problem.
   *
   * @param order the row's place in the whole input
   */
  public void add(Flaw flaw, String source, long line, long order) {
    if (recent.size() > MOST_PROBLEMS) {
      recent.clear();
    }
    Problem problem =
        recent.computeIfAbsent(List.of(flaw.column(), flaw.problem()), unused -> problemOf(flaw));
    rows.count(problem.countName, 1);
    if (order < problem.firstOrder && problem.cases++ <= MOST_REPLACEMENTS) {
      problem.firstOrder = order;
      String sortable = String.format(Locale.ROOT, "%016x", order ^ Long.MIN_VALUE);
      rows.count(
          Quality.CASE
              + problem.name
              + Quality.join("", sortable, source, Long.toString(line), flaw.text()),
          1);
    }
  }

  private Problem problemOf(Flaw flaw) {
    String name = Quality.join(flaw.column(), flaw.problem());
    return byName.computeIfAbsent(
        byName.size() < MOST_PROBLEMS || byName.containsKey(name)
            ? name
            : Quality.join(OTHER_COLUMNS, flaw.problem()),
        Problem::new);
  }
}
