package dev.wearline.transforms.predict;

import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** The two shapes of the table {@code predictions}. */
public final class PredictionTables {
  public static final Table FAILURE =
      predictions(Column.number("probability"), Column.flag("predicted"), Column.flag("label"));

  /** The two probabilities come only from the fits of lives. */
  public static final Table REMAINING_LIFE =
      predictions(
          Column.number("rul"),
          Column.number("rul_low"),
          Column.number("rul_high"),
          Column.number("p_failed"),
          Column.number("p_horizon"));

  /** The count of readings with a category that training did not see. */
  public static final String UNKNOWN_CATEGORIES = "rows_with_unknown_categories";

  /**
   * The count of readings that lack an age, a cohort's fit or every input, and so have no
   * prediction.
   */
  public static final String UNSCORED = "rows_without_prediction";

  /** The count of readings at a higher age than any that the model learned from. */
  public static final String OLDER_THAN_LEARNED = "rows_older_than_learned";

  /** Goes before the words of a doubt, in the name of the count of the readings that have it. */
  static final String DOUBT = "doubt:";

  /** Goes before a column's name, in the name of the count of its unknown categories. */
  static final String UNKNOWN_IN = "unknown in:";

  private PredictionTables() {}

  private static Table predictions(Column... own) {
    return new Table(
        "predictions",
        Stream.of(
                List.of(Column.time("ts").key(), Column.text("asset").key(), Column.number("age")),
                List.of(own),
                List.of(Column.integer("position").key()))
            .flatMap(List::stream)
            .toList());
  }
}
