package dev.wearline.terminal;

import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.util.ArrayList;
import java.util.List;

/** What the terminal shows of a model that was just trained. */
public final class ModelDisplay {
  private static final Table COEFFICIENTS =
      Table.of("coefficients", Column.text("term"), Column.number("coefficient"));
  private static final Table FIGURES =
      Table.of("figures", Column.text("figure"), Column.number("value"));

  private ModelDisplay() {}

  public static void show(Model model, Terminal terminal) {
    if (model instanceof LogisticModel logistic) {
      terminal.table(
          "Log odds, in the units of the input", coefficients(logistic), "term", "coefficient");
    }
    terminal.table(
        "Figures; scores are held out ("
            + model.training().validation()
            + ") unless they say training",
        model.training().figures().entrySet().stream()
            .map(figure -> Row.of(FIGURES, figure.getKey(), figure.getValue()))
            .toList(),
        "figure",
        "value");
    terminal.say("");
    model.training().warnings().forEach(warning -> terminal.status("Warning: " + warning));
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
