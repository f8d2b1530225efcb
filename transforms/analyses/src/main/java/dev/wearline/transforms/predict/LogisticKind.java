package dev.wearline.transforms.predict;

import dev.wearline.models.learning.LogisticModel;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;

/** The probability of failure, from one reading alone. */
@Internal
public final class LogisticKind implements ModelKind<LogisticModel> {
  private static final double USUAL_THRESHOLD = 0.5;
  private static final Table COEFFICIENTS =
      Table.of("coefficients", Column.text("term"), Column.number("coefficient"));

  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public Class<LogisticModel> type() {
    return LogisticModel.class;
  }

  @Override
  public Table table() {
    return PredictionTables.FAILURE;
  }

  @Override
  public double usualThreshold(LogisticModel model) {
    return USUAL_THRESHOLD;
  }

  @Override
  public boolean needsAge() {
    return false;
  }

  @Override
  public boolean repeatsWarnings() {
    return false;
  }

  @Override
  public Supplier<Scorer> scorers(LogisticModel model, double threshold) {
    Scorer shared = step -> score(model, threshold, step);
    return () -> shared;
  }

  @Override
  public List<String> requiredFields(LogisticModel model) {
    return model.inputs();
  }

  @Override
  public Map<String, Object> answer(LogisticModel model, List<? extends RequestFields> readings) {
    double[] values =
        model.features().stream()
            .mapToDouble(feature -> readings.get(0).input(feature.name(), feature.categoryNames()))
            .toArray();
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      throw readings.get(0).refusal("there is " + whyUnscored());
    }
    double probability = model.probability(values);
    Map<String, Object> answer = new LinkedHashMap<>();
    answer.put("probability", probability);
    answer.put("predicted", probability > USUAL_THRESHOLD ? 1 : 0);
    answer.put("threshold", USUAL_THRESHOLD);
    List<String> missing =
        IntStream.range(0, values.length)
            .filter(i -> Double.isNaN(values[i]))
            .mapToObj(model.inputs()::get)
            .toList();
    if (!missing.isEmpty()) {
      answer.put("missing", missing);
    }
    List<String> unknown = model.unknownCategories(values);
    if (!unknown.isEmpty()) {
      answer.put("unknown_categories", unknown);
    }
    return answer;
  }

  @Override
  public Map<String, Object> card(LogisticModel model) {
    return Map.of("intercept", model.intercept(), "terms", model.features());
  }

  @Override
  public void show(LogisticModel model, Display display) {
    display.table(
        "Log odds, in the units of the input", coefficients(model), "term", "coefficient");
  }

  private static void score(LogisticModel model, double threshold, ScoringStep step) {
    double[] values = step.values();
    if (Arrays.stream(values).allMatch(Double::isNaN)) {
      step.count(PredictionTables.UNSCORED);
      step.row(null, null, step.reading().label());
      return;
    }
    step.countUnknown(model.unknownCategories(values));
    double probability = model.probability(values);
    step.probability(
        "failure",
        probability,
        threshold,
        /* mayWarnAgain= */ true,
        () ->
            String.format(
                Locale.ROOT,
                "The probability of failure is %.1f%%%s",
                100 * probability,
                ScoringStep.describe(model.drivers(values))));
  }

  private static List<Row> coefficients(LogisticModel model) {
    List<Row> rows =
        new ArrayList<>(List.of(Row.of(COEFFICIENTS, "(intercept)", model.intercept())));
    for (LogisticModel.Feature feature : model.features()) {
      if (feature.categories().isEmpty()) {
        rows.add(Row.of(COEFFICIENTS, feature.name(), feature.coefficient()));
      }
      feature
          .categories()
          .forEach(
              category ->
                  rows.add(
                      Row.of(
                          COEFFICIENTS,
                          feature.name() + " = " + category.name(),
                          category.effect())));
      if (feature.mayBeMissing()) {
        rows.add(Row.of(COEFFICIENTS, feature.name() + " is missing", feature.effectIfMissing()));
      }
    }
    return rows;
  }
}
