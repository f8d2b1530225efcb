package dev.wearline.transforms.job;

import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/** What the terminal shows of a finished run's alerts. */
@Internal
public final class AlertDisplay {
  private static final int MOST_SHOWN = 5;

  private AlertDisplay() {}

  public static void show(KeptRows results, Counts counts, Display display) throws IOException {
    List<Row> first = results.first(Alerts.TABLE, MOST_SHOWN);
    long all = counts.rowsOf(Alerts.TABLE);
    display.table(
        all > first.size() ? "The first of " + Plurals.count(all, "alert") : "Alerts",
        first,
        first.stream().allMatch(Alerts::isDated) ? "ts" : "position",
        "asset",
        "message");
    if (all == 0) {
      display.say("");
      display.say("No alerts.");
    }
  }
}
