package dev.wearline.terminal;

import dev.wearline.results.KeptRows;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.List;

/** What the terminal shows of a finished run's alerts. */
public final class AlertDisplay {
  private static final int MOST_SHOWN = 5;

  private AlertDisplay() {}

  public static void show(KeptRows results, Counts counts, Terminal terminal) throws IOException {
    List<Row> first = results.first(Alerts.TABLE, MOST_SHOWN);
    long all = counts.rowsOf(Alerts.TABLE);
    terminal.table(
        all > first.size() ? "The first of " + Terminal.count(all, "alert") : "Alerts",
        first,
        "ts",
        "asset",
        "message");
    if (all == 0) {
      terminal.say("");
      terminal.say("No alerts.");
    }
  }
}
