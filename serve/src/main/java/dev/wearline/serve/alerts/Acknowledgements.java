package dev.wearline.serve.alerts;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The alerts that someone has seen to, kept in a file. One covers its asset's alerts of that kind
 * until the asset gets worse: until an alert has a higher score, or the asset fails.
 */
public final class Acknowledgements {
  private static final String KIND = "wearline.acknowledgements";
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .build();

  /**
   * These are raised once for a life or a silence, so their time tells whether they are news. A
   * rerun may change their score.
   */
  private static final Set<String> RAISED_ONCE = Set.of("life", "rul", "trend", "silent");

  private final Location file;
  private String version = "";
  private volatile Map<List<String>, Entry> entries = Map.of();

  private record Entry(String asset, String kind, double score, boolean failed, String at) {}

  private record Saved(String kind, int format, List<Entry> acknowledged) {}

  public Acknowledgements(Location folder) {
    file = folder.child("acknowledgements.json");
    try {
      refresh();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          file
              + " does not hold acknowledgements in format "
              + FORMAT
              + "; restore it, or move it away to start without them",
          e);
    }
  }

  /** Reads the file again if it has changed, since a second server may share it. */
  public synchronized void refresh() throws IOException {
    String present = file.exists() ? file.version() : version;
    if (!present.equals(version)) {
      Saved saved = JSON.readValue(file.readAll(), Saved.class);
      if (!saved.kind.equals(KIND) || saved.format != FORMAT) {
        throw new IOException(file + " has format " + saved.format);
      }
      entries =
          saved.acknowledged.stream()
              .collect(
                  Collectors.toMap(
                      entry -> List.of(entry.asset, entry.kind),
                      entry -> entry,
                      (first, second) -> second));
      version = present;
    }
  }

  /** Changes whenever the acknowledgements do. */
  public int version() {
    return entries.hashCode();
  }

  public boolean covers(Alert alert) {
    Entry entry = entries.get(List.of(alert.asset(), alert.kind()));
    return entry != null
        && (RAISED_ONCE.contains(alert.kind())
            ? !cameAfter(alert, entry)
            : alert.score() <= entry.score)
        && (entry.failed || !alert.failed());
  }

  private static boolean cameAfter(Alert alert, Entry entry) {
    return Instant.parse(alert.ts()).isAfter(Instant.parse(entry.at));
  }

  /** Takes effect only once it is saved. */
  public synchronized void set(Alert alert, boolean acknowledged) throws IOException {
    refresh();
    if (acknowledged == covers(alert)) {
      return;
    }
    // An asset's clock may be ahead of ours.
    Instant at = Collections.max(List.of(Instant.now(), Instant.parse(alert.ts())));
    Map<List<String>, Entry> next = new HashMap<>(entries);
    next.compute(
        List.of(alert.asset(), alert.kind()),
        (key, before) ->
            acknowledged
                ? new Entry(
                    alert.asset(),
                    alert.kind(),
                    before == null ? alert.score() : Math.max(before.score, alert.score()),
                    alert.failed(),
                    at.toString())
                : null);
    List<Entry> sorted =
        next.values().stream()
            .sorted(Comparator.comparing(Entry::asset).thenComparing(Entry::kind))
            .toList();
    file.replaceWith(
        JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(new Saved(KIND, FORMAT, sorted)));
    entries = next;
  }
}
