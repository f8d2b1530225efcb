package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Driver;
import dev.wearline.models.learning.RiskHistory;
import dev.wearline.models.learning.RiskModel;
import dev.wearline.models.learning.RiskReport;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.reading.Lifeline;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The chance of a failure within a horizon, from an asset's readings so far. */
@Internal
public final class RiskKind implements ModelKind<RiskModel> {
  private static final int MOST_INPUTS_SHOWN = 8;
  private static final Table THRESHOLDS =
      Table.of(
          "thresholds",
          Column.text("held out"),
          Column.number("threshold"),
          Column.number("false alarms %"),
          Column.number("caught %"),
          Column.number("warning"),
          Column.text("chosen"));
  private static final Table IMPORTANCE =
      Table.of("importance", Column.text("input"), Column.number("share %"));

  @Override
  public String name() {
    return "risk";
  }

  @Override
  public Class<RiskModel> type() {
    return RiskModel.class;
  }

  @Override
  public Table table() {
    return PredictionTables.FAILURE;
  }

  @Override
  public double usualThreshold(RiskModel model) {
    return model.threshold();
  }

  @Override
  public boolean needsClock(RiskModel model) {
    return model.horizon().inHours();
  }

  @Override
  public boolean leansOnAge(RiskModel model) {
    return model.report().importance().getOrDefault(RiskReport.AGE, 0.0) >= 0.01;
  }

  @Override
  public Supplier<Scorer> scorers(RiskModel model, double threshold) {
    return () -> new RiskScorer(model, threshold, model.newHistory());
  }

  @Override
  public List<String> requiredFields(RiskModel model) {
    Stream<Role> roles =
        Stream.of(Role.TIME, Role.AGE, Role.COHORT)
            .filter(
                role ->
                    switch (role) {
                      case TIME -> needsClock(model) || !hasAges(model);
                      case AGE -> hasAges(model);
                      default -> !model.cohorts().isEmpty();
                    });
    return Stream.concat(
            roles.map(role -> RequestFields.columnOf(role, model)), model.inputs().stream())
        .toList();
  }

  @Override
  public boolean answersHistories() {
    return true;
  }

  @Override
  public Map<String, Object> answer(RiskModel model, List<? extends RequestFields> readings) {
    RiskHistory history = lastLifeOf(model, readings);
    RequestFields last = readings.get(readings.size() - 1);
    if (history.isEmpty()) {
      throw last.refusal("there is " + whyUnscored());
    }
    String field = last.fieldOf(Role.COHORT, model);
    String named = last.has(field) ? last.category(field, true) : "";
    String cohort = named.isEmpty() ? Reading.UNKNOWN : named;
    double probability = model.probability(history, cohort);
    Map<String, Object> answer = new LinkedHashMap<>();
    answer.put("probability", probability);
    answer.put("predicted", probability > model.threshold() ? 1 : 0);
    answer.put("threshold", model.threshold());
    answer.put("drivers", model.drivers(history, cohort).stream().map(Driver::input).toList());
    List<String> unknown = model.unknownCategories(history, cohort);
    if (!unknown.isEmpty()) {
      answer.put("unknown_categories", unknown);
    }
    List<String> doubts = model.doubts(history);
    if (!doubts.isEmpty()) {
      answer.put("doubts", doubts);
    }
    return answer;
  }

  private RiskHistory lastLifeOf(RiskModel model, List<? extends RequestFields> readings) {
    RequestFields first = readings.get(0);
    boolean hasClock =
        needsClock(model) || !hasAges(model) || first.has(first.fieldOf(Role.TIME, model));
    boolean hasAges = hasAges(model) || first.has(Role.AGE.option());
    long time = hasClock ? first.time(model) : 0;
    Lifeline<RiskHistory> line = new Lifeline<>(model::newHistory, time);
    for (RequestFields fields : readings) {
      long next = hasClock ? fields.time(model) : time + Micros.SECOND;
      if (next < time) {
        throw fields.refusal(
            "feature "
                + fields.fieldOf(Role.TIME, model)
                + " falls; send the oldest reading first");
      }
      time = next;
      fields.renewedAt(model).ifPresent(line::renew);
      line.take(time, hasAges, hasAges ? fields.ageOrNull(model) : Double.NaN, hasClock);
      double[] values =
          model.inputs().stream()
              .mapToDouble(
                  name -> fields.input(name, model.categories().getOrDefault(name, List.of())))
              .toArray();
      line.present().add(Micros.toHours(time), line.age(), values);
      if (fields.marksAFailure(model)) {
        line.renew(time);
      }
    }
    return line.present();
  }

  private static boolean hasAges(RiskModel model) {
    return model.training().roles().containsKey(Role.AGE.option());
  }

  @Override
  public Map<String, Object> card(RiskModel model) {
    return Map.of(
        "horizon",
        model.horizon().inWords(),
        "threshold",
        model.threshold(),
        "report",
        model.report());
  }

  @Override
  public void show(RiskModel model, Display display) {
    List<Row> rows = new ArrayList<>();
    model
        .report()
        .trials()
        .forEach(
            (trial, points) ->
                points.forEach(
                    point ->
                        rows.add(
                            Row.of(
                                THRESHOLDS,
                                trial,
                                point.threshold(),
                                percent(point.falseAlarms()),
                                percent(point.caught()),
                                point.warning(),
                                point.threshold() == model.threshold() ? "*" : ""))));
    display.table(
        "Failures caught within "
            + model.horizon().inWords()
            + ", healthy assets alerted in a year, and the median warning in "
            + (model.horizon().inHours() ? "days" : "age"),
        rows,
        THRESHOLDS.columns().stream().map(Column::name).toArray(String[]::new));
    display.table(
        "The inputs that matter",
        model.report().importance().entrySet().stream()
            .limit(MOST_INPUTS_SHOWN)
            .map(input -> Row.of(IMPORTANCE, input.getKey(), percent(input.getValue())))
            .toList(),
        "input",
        "share %");
  }

  private static double percent(double share) {
    return Math.rint(10_000 * share) / 100;
  }

  private static final class RiskScorer implements Scorer {
    private final RiskModel model;
    private final double threshold;
    private final RiskHistory history;

    /** When the risk was last above the threshold, in horizons. */
    private double highAt = Double.NaN;

    RiskScorer(RiskModel model, double threshold, RiskHistory history) {
      this.model = model;
      this.threshold = threshold;
      this.history = history;
    }

    @Override
    public void score(ScoringStep step) {
      history.add(Micros.toHours(step.reading().time()), step.age(), step.values());
      if (history.isEmpty()) {
        step.count(PredictionTables.UNSCORED);
        step.row(null, null, step.reading().label());
        return;
      }
      step.countUnknown(model.unknownCategories(history, step.cohort()));
      double probability = model.probability(history, step.cohort());
      model.doubts(history).forEach(doubt -> step.count(PredictionTables.DOUBT + doubt));
      highAt = probability > threshold ? history.horizons() : highAt;
      step.probability(
          "risk",
          probability,
          threshold,
          !(history.horizons() - highAt < 1),
          () ->
              String.format(
                  Locale.ROOT,
                  "The chance of a failure within %s is %.1f%%%s",
                  model.horizon().inWords(),
                  100 * probability,
                  ScoringStep.describe(model.drivers(history, step.cohort()))));
    }

    @Override
    public void pack(Packer out) {
      history.pack(out.putDouble(highAt));
    }

    @Override
    public void restore(Unpacker in) {
      highAt = in.getDouble();
      history.restore(in);
    }
  }
}
