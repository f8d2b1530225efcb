package dev.wearline.transforms.opinion;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.view.Values;
import java.time.Instant;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What one row of an analysis says of an asset or a component. A number that it lacks is NaN.
 *
 * @param measure empty unless the row is about one measure
 * @param position orders the rows of one time
 * @param alarms whether the row is past the analysis's threshold
 * @param blame the measures behind a flag, worst first and joined by semicolons
 */
@Internal
public record Opinion(
    String asset,
    Sort sort,
    String measure,
    long time,
    long position,
    boolean alarms,
    double score,
    double risk,
    double rul,
    String blame) {
  /** No sink gets this table. Of the rows with one key, the latest counts. */
  public static final Table TABLE =
      Table.of(
          "opinions",
          Column.text("asset").key(),
          Column.text("sort").key(),
          Column.text("measure").key(),
          Column.time("ts"),
          Column.integer("position"),
          Column.flag("alarms"),
          Column.number("score"),
          Column.number("risk"),
          Column.number("rul"),
          Column.text("blame"));

  /** In the message of a model's alert, this comes before the measures behind it. */
  public static final String DRIVEN_BY = ", driven by ";

  /** The kinds of thing that an analysis may say. */
  public enum Sort {
    /** A reading was flagged. */
    FLAG,
    /** A reading was judged, with a risk or a remaining life if the analysis gives those. */
    ESTIMATE,
    /** A reading could not be judged, as the analysis was still learning. */
    LEARNING,
    /** An entry in a list that is made anew from time to time. Its position is 1 if it is final. */
    LISTED,
    /** A life ended, and another began. */
    RENEWAL
  }

  /** An opinion without numbers, from a row that has a time and a position. */
  public static Opinion of(Sort sort, Row row) {
    return at(
            sort,
            Values.text(row, "asset"),
            (Instant) requireNonNull(row.get("ts")),
            (Long) requireNonNull(row.get("position")))
        .about(row.table().columnNames().contains("measure") ? Values.text(row, "measure") : "");
  }

  public static Opinion at(Sort sort, String asset, Instant time, long position) {
    return new Opinion(
        asset,
        sort,
        "",
        Micros.since1970(time),
        position,
        sort == Sort.FLAG,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        "");
  }

  /** A row's number, or NaN if it is missing. */
  public static double number(Row row, String column) {
    return row.get(column) instanceof Double number ? number : Double.NaN;
  }

  private Opinion about(String name) {
    return new Opinion(asset, sort, name, time, position, alarms, score, risk, rul, blame);
  }

  public Opinion scoring(double newScore, String measures) {
    return new Opinion(asset, sort, measure, time, position, alarms, newScore, risk, rul, measures);
  }

  public Opinion estimating(double newRisk, double newRul, boolean isAlarming) {
    return new Opinion(
        asset, sort, measure, time, position, isAlarming, score, newRisk, newRul, blame);
  }

  public boolean hasKeyOf(Opinion other) {
    return asset.equals(other.asset) && sort == other.sort && measure.equals(other.measure);
  }

  Row toRow() {
    return Row.of(
        TABLE,
        asset,
        sort.name(),
        measure,
        Micros.toInstant(time),
        position,
        alarms,
        score,
        risk,
        rul,
        blame);
  }

  /** Reads a row of {@link #TABLE}. */
  public static Opinion from(Row row) {
    return of(Sort.valueOf(Values.text(row, "sort")), row)
        .scoring(number(row, "score"), Values.text(row, "blame"))
        .estimating(number(row, "risk"), number(row, "rul"), Values.number(row, "alarms") > 0);
  }
}
