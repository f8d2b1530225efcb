package dev.wearline.transforms.fleet;

import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What the terminal shows at the end of a fleet file's run. */
final class FleetDisplay {
  private static final int MOST_SHOWN = 10;

  private FleetDisplay() {}

  static void show(KeptRows results, String within, Rules rules, Display display)
      throws IOException {
    display.table(
        "The track record" + (rules.hasClock() ? ", of alerts within " + within : ""),
        results.where(FleetTables.SCORECARD, row -> Values.number(row, "alerts") > 0),
        FleetTables.SCORECARD.columnNames().stream()
            .filter(name -> !name.equals("within_hours"))
            .toArray(String[]::new));
    Map<Verdict.State, Long> states = new EnumMap<>(Verdict.State.class);
    results.forEach(
        FleetTables.ASSETS,
        row -> states.merge(Verdict.State.valueOf(Values.text(row, "state")), 1L, Long::sum));
    long all = states.values().stream().mapToLong(Long::longValue).sum();
    List<Row> top =
        results.where(FleetTables.ASSETS, row -> Values.number(row, "rank") <= MOST_SHOWN);
    display.table(
        states.entrySet().stream()
            .map(state -> String.format(Locale.ROOT, "%,d %s", state.getValue(), state.getKey()))
            .collect(Collectors.joining(", ", Plurals.count(all, "asset") + ": ", "")),
        top.stream().sorted(Values.by("rank")).toList(),
        "rank",
        "asset",
        "state",
        "reason");
  }
}
