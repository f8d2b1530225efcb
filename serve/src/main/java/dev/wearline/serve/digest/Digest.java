package dev.wearline.serve.digest;

import static java.util.Objects.requireNonNull;

import dev.wearline.serve.alerts.Alert;
import dev.wearline.serve.results.Receiver;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the views need of one run. Its size is bounded, and it notes what it leaves out. */
public final class Digest implements Receiver {
  private static final int MOST_COHORTS = 300;
  private static final int COHORTS_SHOWN = 30;
  private static final int WATCHED = 100;
  private static final List<String> FORECAST_COLUMNS =
      List.of("position", "ts", "age", "p_failed", "probability", "rul", "rul_low", "rul_high");
  private static final List<String> FLAG_COLUMNS =
      List.of("position", "ts", "value", "flag", "label");

  private final @Nullable String onlyAsset;
  private final FleetDigest fleet = new FleetDigest();
  private final Map<String, CohortDigest> cohorts = new TreeMap<>();
  private final AlertLog alerts = new AlertLog();
  private final Newest<Latest> watchlist = new Newest<>(() -> new Latest(WATCHED));
  private final Map<String, Latest> small =
      new TreeMap<>(
          Map.of(
              "spares",
              new Latest(900),
              "backtest",
              new Latest(300),
              "metrics",
              new Latest(1),
              "rejects",
              new Latest(50)));
  private final Newest<Latest> progress = new Newest<>(() -> new Latest(1));
  private final Histories forecasts =
      new Histories(
          new Histories.Limits(300, 12_000, 40),
          this::rank,
          () -> new Thinned("position", List.of(Values.by("position"))));
  private final Histories series =
      new Histories(
          new Histories.Limits(100, 18_000, 100),
          this::rank,
          () ->
              new Thinned(
                  "position",
                  List.of(
                      Values.by("value"),
                      Comparator.comparingDouble(
                          row ->
                              row.get("value") instanceof Double value
                                  ? -value
                                  : -Double.MAX_VALUE),
                      Values.by("flag").thenComparing(Values.by("score")),
                      Values.by("label").thenComparing(Values.by("value")))));
  private Map<String, Double> watchRanks = Map.of();
  private Map<String, Object> summary = Map.of();
  private boolean lostCohorts;

  public Digest() {
    onlyAsset = null;
  }

  /** Keeps only one asset's histories and alerts. */
  public Digest(String onlyAsset) {
    this.onlyAsset = onlyAsset;
  }

  @Override
  public boolean wants(Table table) {
    return onlyAsset == null
        || Set.of("alerts", "forecasts", "predictions", "flags", "lives").contains(table.name());
  }

  @Override
  public synchronized boolean wants(Table table, String asset) {
    return (onlyAsset == null || onlyAsset.equals(asset))
        && switch (table.name()) {
          case "forecasts", "predictions" -> forecasts.wants(asset);
          case "flags" -> series.wants(asset);
          case "lives" -> alerts.latest(asset).isPresent();
          default -> true;
        };
  }

  @Override
  public synchronized void accept(Row row) {
    switch (row.table().name()) {
      case "forecasts", "predictions" -> forecasts.add(Values.text(row, "asset"), "", row);
      case "flags" -> series.add(Values.text(row, "asset"), Values.text(row, "measure"), row);
      case "lives" -> alerts.addLife(row);
      case "fits", "survival", "policy" -> addToCohort(row);
      case "progress" -> progress.placeFor(row).ifPresent(rows -> rows.add(row));
      case "spares", "backtest", "metrics", "rejects" ->
          requireNonNull(small.get(row.table().name())).add(row);
      case "alerts" -> {
        alerts.add(row);
        ranksChanged();
      }
      case "watchlist" -> {
        watchlist.placeFor(row).ifPresent(rows -> rows.add(row));
        watchRanks =
            watchlist.rows().rows().stream()
                .collect(
                    Collectors.toMap(
                        each -> Values.text(each, "asset"),
                        each -> Values.number(each, "rank"),
                        Math::min));
        ranksChanged();
      }
      default -> {
        if (StatsTables.ALL.contains(row.table())) {
          fleet.add(row);
        }
      }
    }
  }

  @Override
  public synchronized void summary(Map<String, Object> summary) {
    this.summary = summary;
  }

  public synchronized Optional<Alert> alert(String id) {
    return alerts.newestFirst().filter(alert -> alert.id().equals(id)).findFirst();
  }

  public synchronized Map<String, Object> toJson(String name, Predicate<Alert> acknowledged) {
    List<String> notes = new ArrayList<>();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("summary", summary);
    json.put("alerts", alerts.toJson(acknowledged, notes));
    json.put("fleet", fleet.toJson(notes));
    json.put("watchlist", watchlist.rows().toJson(notes));
    json.put("progress", progress.rows().toJson(notes));
    small.forEach((table, rows) -> json.put(table, rows.toJson(notes)));
    json.put(
        "cohorts",
        cohorts.entrySet().stream()
            .sorted(Comparator.comparingDouble(cohort -> -cohort.getValue().failures()))
            .limit(COHORTS_SHOWN)
            .map(cohort -> cohort.getValue().toJson(cohort.getKey()))
            .toList());
    if (cohorts.size() > COHORTS_SHOWN) {
      notes.add(
          "Life is shown for the "
              + COHORTS_SHOWN
              + " cohorts with the most failures, of "
              + (lostCohorts ? "the first " : "")
              + cohorts.size()
              + ".");
    }
    json.put("forecasts", forecasts.toJson("Forecasts", FORECAST_COLUMNS, notes));
    json.put("series", series.toJson("Series", FLAG_COLUMNS, notes));
    json.put("leftOut", notes);
    return json;
  }

  private void addToCohort(Row row) {
    String name = Values.text(row, "cohort");
    if (cohorts.size() < MOST_COHORTS || cohorts.containsKey(name)) {
      cohorts.computeIfAbsent(name, unused -> new CohortDigest()).add(row);
    } else {
      lostCohorts = true;
    }
  }

  private void ranksChanged() {
    forecasts.ranksChanged();
    series.ranksChanged();
  }

  private double rank(String asset) {
    Double watched = watchRanks.get(asset);
    return watched != null
        ? watched - 1e15
        : alerts.latest(asset).map(time -> -time).orElse(Double.POSITIVE_INFINITY);
  }
}
