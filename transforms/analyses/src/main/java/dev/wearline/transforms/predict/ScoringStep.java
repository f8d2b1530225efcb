package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Driver;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** One reading on its way through a {@link ModelKind.Scorer}. */
@Internal
public final class ScoringStep {
  private final Reading reading;
  private final String cohort;
  private final PredictOperator.Track track;
  private final Inputs inputs;
  private final Table table;
  private final Outbox<?> out;

  ScoringStep(
      Reading reading,
      String cohort,
      PredictOperator.Track track,
      Inputs inputs,
      Table table,
      Outbox<?> out) {
    this.reading = reading;
    this.cohort = cohort;
    this.track = track;
    this.inputs = inputs;
    this.table = table;
    this.out = out;
  }

  public Reading reading() {
    return reading;
  }

  public double age() {
    return track.line.age();
  }

  /** The cohort in the register, or else that of the reading. */
  public String cohort() {
    return cohort;
  }

  /** The reading's values, in the order of the model's inputs. */
  public double[] values() {
    return inputs.of(reading);
  }

  public void count(String name) {
    out.count(name, 1);
  }

  /** Counts the reading if any columns hold a category that training did not see. */
  void countUnknown(List<String> columns) {
    if (!columns.isEmpty()) {
      count(PredictionTables.UNKNOWN_CATEGORIES);
      columns.forEach(column -> count(PredictionTables.UNKNOWN_IN + column));
    }
  }

  /** Writes the reading's row, from the cells between its age and its position. */
  public void row(@Nullable Object... own) {
    List<@Nullable Object> cells =
        new ArrayList<>(List.of(Micros.toInstant(reading.time()), reading.asset(), age()));
    cells.addAll(Arrays.asList(own));
    cells.add(track.readings);
    out.row(Row.of(table, cells.toArray()));
  }

  /** Raises an alert, unless the asset's present life has one already. */
  public void warn(String kind, double score, Supplier<String> message) {
    if (!track.warned) {
      track.warned = true;
      out.row(
          Alerts.row(
              Micros.toInstant(reading.time()),
              reading.asset(),
              track.readings,
              kind,
              score,
              message.get()));
    }
  }

  /** Writes the row of a probability, and raises an alert if it is above the threshold. */
  void probability(
      String kind,
      double probability,
      double threshold,
      boolean mayWarnAgain,
      Supplier<String> message) {
    row(probability, probability > threshold, reading.label());
    if (probability > threshold) {
      warn(kind, probability, message);
    }
    // An asset that hovers at the threshold must not raise an alert at every crossing.
    track.warned &= probability > threshold / 2 || !mayWarnAgain;
  }

  /** The end of an alert's message, which names what drove it. */
  static String describe(List<Driver> drivers) {
    return drivers.isEmpty()
        ? ""
        : drivers.stream()
            .map(driver -> driver.input() + " (" + driver.how() + ")")
            .collect(Collectors.joining(", ", Opinion.DRIVEN_BY, ""));
  }
}
