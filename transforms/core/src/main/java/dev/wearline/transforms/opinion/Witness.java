package dev.wearline.transforms.opinion;

import dev.wearline.transforms.table.Row;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Says which rows of a table give an opinion. Only the latest of an asset and measure is read.
 *
 * @param time the column that orders the rows
 * @param position the column that orders the rows of one time
 * @param column the column whose cell must pass the test
 */
@Internal
public record Witness(
    String table,
    String time,
    String position,
    String column,
    Predicate<@Nullable Object> test,
    Function<Row, Opinion> opinion) {

  /** For a table with a row for each reading. */
  public static Witness ofReadings(
      String table, String column, Predicate<@Nullable Object> test, Function<Row, Opinion> read) {
    return new Witness(table, "ts", "position", column, test, read);
  }
}
