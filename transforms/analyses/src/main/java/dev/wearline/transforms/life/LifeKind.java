package dev.wearline.transforms.life;

import dev.wearline.models.learning.LifeModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.predict.ModelKind;
import dev.wearline.transforms.predict.PredictionTables;
import dev.wearline.transforms.predict.RemainingLifeKind;
import dev.wearline.transforms.predict.RequestFields;
import dev.wearline.transforms.predict.ScoringStep;
import dev.wearline.transforms.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** The risk and remaining life at an age, from the fits that {@code life} or {@code fit} saved. */
@Internal
public abstract sealed class LifeKind<M extends Model> implements ModelKind<M> {

  /** Fits of any form. */
  public static final class AnyForm extends LifeKind<LifeModel> {
    @Override
    public String name() {
      return "life";
    }

    @Override
    public Class<LifeModel> type() {
      return LifeModel.class;
    }

    @Override
    public Map<String, Object> card(LifeModel model) {
      return Map.of("cohorts", model.cohorts());
    }

    @Override
    LifeModel fitsOf(LifeModel model) {
      return model;
    }
  }

  /** Fits that are all Weibull's, which every release reads. */
  public static final class OfWeibull extends LifeKind<WeibullModel> {
    @Override
    public String name() {
      return "weibull";
    }

    @Override
    public Class<WeibullModel> type() {
      return WeibullModel.class;
    }

    @Override
    public Map<String, Object> card(WeibullModel model) {
      return Map.of("cohorts", model.cohorts());
    }

    @Override
    LifeModel fitsOf(WeibullModel model) {
      return LifeModel.of(model);
    }
  }

  abstract LifeModel fitsOf(M model);

  @Override
  public Table table() {
    return PredictionTables.REMAINING_LIFE;
  }

  @Override
  public double usualThreshold(M model) {
    return 0.7;
  }

  @Override
  public String whyUnscored() {
    return "no age, or a cohort without a fit";
  }

  @Override
  public Supplier<Scorer> scorers(M model, double threshold) {
    Map<String, Prognosis> cohorts = new HashMap<>();
    fitsOf(model).cohorts().forEach((cohort, fit) -> cohorts.put(cohort, prognosisOf(fit)));
    Scorer shared = step -> score(cohorts.get(step.reading().cohort()), threshold, step);
    return () -> shared;
  }

  @Override
  public List<String> requiredFields(M model) {
    return (fitsOf(model).cohorts().size() > 1
            ? Stream.of(Role.AGE, Role.COHORT)
            : Stream.of(Role.AGE))
        .map(role -> RequestFields.columnOf(role, model))
        .toList();
  }

  @Override
  public Map<String, Object> answer(M model, List<? extends RequestFields> readings) {
    RequestFields fields = readings.get(0);
    String field = fields.fieldOf(Role.COHORT, model);
    SortedMap<String, LifeModel.Cohort> cohorts = fitsOf(model).cohorts();
    LifeModel.Cohort fit =
        cohorts.get(
            cohorts.size() == 1 && !fields.has(field)
                ? cohorts.firstKey()
                : fields.category(field, false));
    if (fit == null) {
      throw fields.refusal("feature " + field + " names no cohort of this model");
    }
    double age = fields.age(model);
    LifeDistribution life = fit.toDistribution();
    Map<String, Object> answer = RemainingLifeKind.describe(age, life.remainingLife(age));
    answer.put("p_failed", life.failureProbability(age));
    answer.put("p_horizon", life.failureProbabilityWithin(age, fit.horizon()));
    if (life.isRepaired()) {
      answer.put("expected_failures", life.expectedFailures(age, fit.horizon()));
    }
    // JSON has no number for the life of assets of which some never fail.
    answer.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
    return answer;
  }

  private static Prognosis prognosisOf(LifeModel.Cohort fit) {
    return new Prognosis(fit.toDistribution(), fit.toWearOut(), fit.horizon());
  }

  private static void score(@Nullable Prognosis fit, double threshold, ScoringStep step) {
    double age = step.age();
    if (fit == null || Double.isNaN(age)) {
      step.count(PredictionTables.UNSCORED);
      step.row(null, null, null, null, null);
      return;
    }
    RemainingLife left = fit.life().remainingLife(age);
    step.row(
        left.expected(),
        left.low(),
        left.high(),
        fit.life().failureProbability(age),
        fit.life().failureProbabilityWithin(age, fit.horizon()));
    if (fit.warns(age, threshold)) {
      step.warn("life", fit.score(age), () -> fit.warning(step.reading().cohort(), age));
    }
  }
}
