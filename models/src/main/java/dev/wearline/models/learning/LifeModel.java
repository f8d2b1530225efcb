package dev.wearline.models.learning;

import dev.wearline.models.life.CompetingModes;
import dev.wearline.models.life.Form;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeParameters;
import dev.wearline.models.statistics.Interval;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A fitted life distribution of any form for each cohort. */
public record LifeModel(SortedMap<String, Cohort> cohorts, Training training) implements Model {
  public LifeModel {
    Shapes.require(!cohorts.isEmpty(), "cohorts");
    cohorts = Collections.unmodifiableSortedMap(new TreeMap<>(cohorts));
  }

  /**
   * One cohort's fit.
   *
   * @param modes the fit of each mode by its name; without modes, one fit under an empty name
   * @param wearOutAges the first and the last age at which wear-out is shown, the first alone if
   *     there is no last, or none
   */
  public record Cohort(
      SortedMap<String, LifeParameters> modes,
      List<Double> wearOutAges,
      double horizon,
      long failures,
      long censored)
      implements Serializable {
    public Cohort {
      Shapes.require(!modes.isEmpty(), "modes");
      Shapes.require(wearOutAges.size() <= 2, "ages of wear-out");
      modes.values().forEach(LifeParameters::toDistribution);
      modes = Collections.unmodifiableSortedMap(new TreeMap<>(modes));
      wearOutAges = List.copyOf(wearOutAges);
    }

    public LifeDistribution toDistribution() {
      List<LifeDistribution> all =
          modes.values().stream().map(LifeParameters::toDistribution).toList();
      return all.size() == 1 ? all.get(0) : new CompetingModes(all);
    }

    public Interval toWearOut() {
      return wearOutAges.isEmpty()
          ? Interval.UNKNOWN
          : new Interval(
              wearOutAges.get(0),
              wearOutAges.size() > 1 ? wearOutAges.get(1) : Double.POSITIVE_INFINITY);
    }
  }

  public static LifeModel of(WeibullModel model) {
    SortedMap<String, Cohort> cohorts = new TreeMap<>();
    model
        .cohorts()
        .forEach(
            (name, fit) ->
                cohorts.put(
                    name,
                    new Cohort(
                        new TreeMap<>(
                            Map.of(
                                "",
                                new LifeParameters(
                                    (fit.location() > 0 ? Form.THREE_PARAMETER : Form.TWO_PARAMETER)
                                        .label(),
                                    fit.scale(),
                                    fit.shape(),
                                    fit.location(),
                                    1))),
                        fit.wearOut() ? List.of(0.0) : List.of(),
                        fit.horizon(),
                        fit.failures(),
                        fit.censored())));
    return new LifeModel(cohorts, model.training());
  }

  /** The same as a {@link WeibullModel}, which every release reads, if that can hold it. */
  public Model simplest() {
    SortedMap<String, WeibullModel.Cohort> plain = new TreeMap<>();
    cohorts.forEach(
        (name, fit) -> {
          LifeParameters only = fit.modes.get("");
          if (only != null && only.namesWeibull() && fit.modes.size() == 1) {
            plain.put(
                name,
                new WeibullModel.Cohort(
                    only.form(),
                    only.scale(),
                    only.shape(),
                    only.location(),
                    !fit.wearOutAges.isEmpty(),
                    fit.horizon,
                    fit.failures,
                    fit.censored));
          }
        });
    return plain.size() == cohorts.size() ? new WeibullModel(plain, training) : this;
  }

  @Override
  public List<String> inputs() {
    return List.of();
  }
}
