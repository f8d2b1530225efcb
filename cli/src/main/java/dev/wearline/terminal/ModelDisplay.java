package dev.wearline.terminal;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.predict.ModelKinds;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;

/** What the terminal shows of a model that was just trained. */
public final class ModelDisplay {

  private static final Table FIGURES =
      Table.of("figures", Column.text("figure"), Column.number("value"));

  private ModelDisplay() {}

  public static void show(Model model, Terminal terminal) {
    ModelKinds.of(model).show(model, terminal);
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
  }
}
