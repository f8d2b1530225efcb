package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.opinion.Witness;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.Objects;

/** What a model's predictions say of each asset, for a fleet file's table {@code assets}. */
final class PredictionOpinions {
  private PredictionOpinions() {}

  static Testimony of(Model model, double threshold) {
    Table table = ModelKinds.of(model).table();
    boolean isByAge = model.inputs().isEmpty();
    String column = table.equals(PredictionTables.FAILURE) ? "probability" : "rul";
    Witness witness =
        Witness.ofReadings(
            table.name(), column, Objects::nonNull, row -> opinion(row, isByAge, threshold));
    return Testimony.of(isByAge ? Testimony.Basis.AGE : Testimony.Basis.SENSORS, List.of(witness));
  }

  private static Opinion opinion(Row row, boolean isByAge, double threshold) {
    Opinion opinion = Opinion.of(Opinion.Sort.ESTIMATE, row);
    if (row.table().equals(PredictionTables.FAILURE)) {
      double probability = Opinion.number(row, "probability");
      return opinion.estimating(probability, Double.NaN, probability > threshold);
    }
    double left = Opinion.number(row, "rul");
    double failed = Opinion.number(row, "p_failed");
    return opinion
        .scoring(failed, "")
        .estimating(
            Opinion.number(row, "p_horizon"),
            left,
            isByAge ? failed > threshold : left < threshold);
  }
}
