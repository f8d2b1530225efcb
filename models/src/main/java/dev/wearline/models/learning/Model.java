package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** What can be saved to a file, scored in a pipeline and served. */
public sealed interface Model extends Serializable
    permits LifeModel, LogisticModel, RemainingLifeModel, RiskModel, WeibullModel {
  /** The names of the values that a prediction takes, in their order. */
  List<String> inputs();

  /** The inputs that are text, each with the values that training saw. */
  default Map<String, List<String>> categories() {
    return Map.of();
  }

  Training training();
}
