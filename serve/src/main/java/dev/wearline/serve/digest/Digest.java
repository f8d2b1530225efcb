package dev.wearline.serve.digest;

import dev.wearline.serve.alerts.Alert;
import dev.wearline.serve.results.Receiver;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.NewestRows;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the views need of one run: its alerts, and what each analysis keeps of its own tables. */
public final class Digest implements Receiver {
  private static final int REJECTS_SHOWN = 50;
  private static final int PROBLEMS_SHOWN = 500;

  private final @Nullable String onlyAsset;
  private final AlertLog alerts = new AlertLog();
  private final List<TableDigest> parts = new ArrayList<>();
  private final Map<String, TableDigest> partsByTable = new HashMap<>();
  private Map<String, Double> watchRanks = Map.of();
  private Map<String, Object> summary = Map.of();

  public Digest() {
    this(null);
  }

  /** Keeps only one asset's histories and alerts, if one is named. */
  public Digest(@Nullable String onlyAsset) {
    this.onlyAsset = onlyAsset;
    Priorities priorities = new Ranks();
    Registry.analyses().values().forEach(analysis -> parts.addAll(analysis.digests(priorities)));
    parts.add(new NewestRows(StreamTables.PROGRESS, 1, rows -> {}));
    parts.add(TableDigest.firstRows(Rejects.TABLE, REJECTS_SHOWN));
    parts.add(TableDigest.firstRows(Quality.TABLE, PROBLEMS_SHOWN));
    parts.forEach(part -> part.tables().forEach(table -> partsByTable.put(table, part)));
  }

  @Override
  public boolean wants(Table table) {
    return onlyAsset == null || table.equals(Alerts.TABLE) || isLarge(table.name());
  }

  @Override
  public boolean isLarge(String table) {
    TableDigest part = partsByTable.get(table);
    return part != null && part.isPerAsset();
  }

  @Override
  public synchronized boolean wants(Table table, String asset) {
    TableDigest part = partsByTable.get(table.name());
    // The life of a component is called ASSET/COMPONENT.
    return (onlyAsset == null || onlyAsset.equals(asset) || asset.startsWith(onlyAsset + "/"))
        && (part == null || part.wants(asset));
  }

  @Override
  public synchronized void accept(Row row) {
    TableDigest part = partsByTable.get(row.table().name());
    if (part != null) {
      part.add(row);
    } else if (row.table().equals(Alerts.TABLE)) {
      alerts.add(row);
      parts.forEach(TableDigest::ranksChanged);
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
    for (TableDigest part : parts) {
      part.toJson(notes).forEach((key, value) -> json.merge(key, value, Digest::joined));
    }
    json.put("leftOut", notes);
    return json;
  }

  /** Analyses may share an entry that is a list, as {@code life} and {@code predict} do. */
  private static Object joined(Object first, Object second) {
    return Stream.concat(((List<?>) first).stream(), ((List<?>) second).stream()).toList();
  }

  private final class Ranks implements Priorities {
    @Override
    public double rank(String asset) {
      Double watched = watchRanks.get(asset);
      return watched != null
          ? watched - 1e15
          : alerts.latest(asset).map(time -> -time).orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public void watch(Map<String, Double> ranks) {
      watchRanks = ranks;
      parts.forEach(TableDigest::ranksChanged);
    }

    @Override
    public boolean hasAlert(String asset) {
      return alerts.latest(asset).isPresent();
    }

    @Override
    public void failed(String asset, double since, double until) {
      alerts.addFailedLife(asset, since, until);
    }
  }
}
