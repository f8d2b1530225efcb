package dev.wearline.transforms.job;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowFilter;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/** Words for the problems of an input that can change what a run concludes. */
@Internal
public final class QualityWarnings {
  private QualityWarnings() {}

  /** The warnings, each under a key that stays the same while its count grows. */
  public static Map<String, String> of(Counts counts) {
    Map<String, String> warnings = new LinkedHashMap<>();
    for (Row row : Quality.rows(counts)) {
      String problem = String.valueOf(row.get("problem"));
      long count = (Long) requireNonNull(row.get("count"));
      String advice = advice(problem, String.valueOf(row.get("text")), count, counts);
      if (!advice.isEmpty()) {
        warnings.put(
            row.get("column") + problem,
            "in "
                + Plurals.count(count, "row")
                + ", "
                + row.get("column")
                + " "
                + problem
                + (row.get("text") instanceof String text
                    ? " (first '" + BadRow.shorten(text, 40) + "')"
                    : "")
                + "; "
                + advice);
      }
    }
    if (counts.get(Counts.ROWS_READ) > 0
        && counts.get(RowFilter.ROWS_UNWANTED) == counts.get(Counts.ROWS_READ)) {
      warnings.put(
          "where", "no row meets --where; wearline inspect shows the values of its column");
    }
    long ageless = counts.get(Quality.ROWS_APART_FROM_AGE);
    if (4 * ageless > counts.get(Counts.ROWS_USED)) {
      warnings.put(
          "age",
          Plurals.count(ageless, "row")
              + " have no age, since its tag has other times than theirs; without --age, the time since an asset's first reading is used");
    }
    long unplaced = counts.get(Quality.ROWS_APART_FROM_COHORT);
    if (unplaced > 0) {
      warnings.put(
          "cohort",
          "for "
              + Plurals.count(unplaced, "row")
              + " the cohort or group is unknown, since no row of that time gives it; a life keeps the cohort of its first reading, so better give it in a register, under assets in a fleet file");
    }
    return warnings;
  }

  /** A mistyped value of {@code --failureValues} looks like a fleet without failures. */
  public static Optional<String> ofFailureValues(
      ReadOptions options, InputRoles roles, Counts counts) {
    List<String> values = options.cellRules().failureValues();
    return values.isEmpty() || !roles.has(Role.FAILURE) || counts.get(Quality.FAILURE_MARKS) > 0
        ? Optional.empty()
        : Optional.of(
            "no row has the mark "
                + String.join(" or ", values)
                + " of --failureValues; check its spelling if there were failures");
  }

  /**
   * Whether marks of failure were rejected and none was understood, so that "no failures" would be
   * a guess.
   */
  static boolean failuresAreUnknown(Counts counts) {
    return counts.get(Quality.FAILURE_MARKS) == 0
        && Quality.rows(counts).stream()
            .anyMatch(row -> Flaw.UNKNOWN_MARK.equals(row.get("problem")));
  }

  private static String advice(String problem, String text, long count, Counts counts) {
    return switch (problem) {
      case Flaw.UNKNOWN_MARK ->
          "they are rejected, so failures may be missing; name the values that mean one with --failureValues";
      case Flaw.MISSING_CODE ->
          "it is used as a value unless you pass " + ColumnNames.option("missing", text);
      case Flaw.REPEATED_HOUR -> "each asset's order of rows tells the first pass from the second";
      case Flaw.SKIPPED_HOUR -> "they are read as an hour later, so check --timeZone";
      case Flaw.REPEATED_TAG ->
          "the last value is used; if they are different sensors, add the column that tells them apart to --asset or --tag";
      case Flaw.TOTALS -> "they count as filtered";
      default ->
          (problem.startsWith(Flaw.NO_NUMBER) || problem.equals(Flaw.OTHER_UNIT))
                  && 2 * count > counts.get(Counts.ROWS_READ)
              ? "so most of its values are missing"
              : "";
    };
  }
}
