package dev.wearline.models.learning;

import dev.wearline.models.life.Weibull;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** A fitted life distribution for each cohort. */
public record WeibullModel(SortedMap<String, Cohort> cohorts, Training training) implements Model {
  public WeibullModel {
    Shapes.require(!cohorts.isEmpty(), "cohorts");
    cohorts.values().forEach(Cohort::toWeibull);
    cohorts = Collections.unmodifiableSortedMap(new TreeMap<>(cohorts));
  }

  /** One cohort's fit. Only one that shows wear-out is a reason to warn. */
  public record Cohort(
      String form,
      double scale,
      double shape,
      double location,
      boolean wearOut,
      double horizon,
      long failures,
      long censored)
      implements Serializable {
    public Weibull toWeibull() {
      return new Weibull(scale, shape, location);
    }
  }

  @Override
  public List<String> inputs() {
    return List.of();
  }
}
