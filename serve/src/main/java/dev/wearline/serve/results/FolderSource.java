package dev.wearline.serve.results;

import dev.wearline.replay.export.ResultTables;
import dev.wearline.results.OwnedFiles;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A run's folder: whole tables, or part files that go on appearing. */
final class FolderSource implements ResultSource {
  private static final String SUMMARY = "summary.json";
  private static final Pattern TIMED_PART = Pattern.compile("part-(\\d{13})-.*");

  /** A part is named for the time its writing began, and appears at most this much later. */
  private static final long LATEST_PART_MILLIS = 600_000;

  private final Location folder;
  private final Set<String> read = new HashSet<>();
  private Map<String, Object> summary = Map.of();
  private long readAllBefore;

  FolderSource(Location folder) {
    this.folder = folder;
  }

  static boolean isRun(Location folder) {
    return OwnedFiles.wholeResultOf(folder, SUMMARY).isPresent();
  }

  @Override
  public News poll(Receiver receiver) throws IOException {
    Location whole = OwnedFiles.wholeResultOf(folder, SUMMARY).orElse(folder);
    Map<String, Object> now;
    try (InputStream in = whole.child(SUMMARY).open(0)) {
      now = TableReader.JSON.readerForMapOf(Object.class).readValue(in);
    }
    if (now == null || !(now.get("tables") instanceof Map<?, ?>)) {
      throw new IOException(SUMMARY + " is not one that Wearline wrote");
    }
    if (!summary.isEmpty()
        && !now.equals(summary)
        && (Objects.equals(summary.get("finished"), true) || seconds(now) < seconds(summary))) {
      return News.REPLACED;
    }
    List<Location> entries = whole.list();
    List<Location> fresh = new ArrayList<>();
    for (String table :
        ResultTables.ALL.stream()
            .filter(receiver::wants)
            .map(Table::name)
            .distinct()
            .sorted(Comparator.comparing(receiver::isLarge))
            .toList()) {
      for (Location file : filesOf(table, entries, now)) {
        if (timeOf(file.name()) >= readAllBefore && !read.contains(table + "/" + file.name())) {
          TableReader.read(file, table, receiver);
          read.add(table + "/" + file.name());
          fresh.add(file);
        }
      }
    }
    fresh.stream()
        .mapToLong(file -> timeOf(file.name()))
        .filter(time -> time < Long.MAX_VALUE)
        .max()
        .ifPresent(newest -> readAllBefore = Math.max(readAllBefore, newest - LATEST_PART_MILLIS));
    read.removeIf(name -> timeOf(name.substring(name.indexOf('/') + 1)) < readAllBefore);
    boolean changed = !fresh.isEmpty() || !now.equals(summary);
    summary = now;
    receiver.summary(now);
    return changed ? News.SOME : News.NONE;
  }

  @Override
  public void close() {}

  /** Only what the summary lists, since the folder may also hold the user's own files. */
  private static List<Location> filesOf(
      String table, List<Location> entries, Map<String, Object> summary) throws IOException {
    List<?> listed = summary.get("files") instanceof List<?> names ? names : List.of();
    List<Location> files = new ArrayList<>();
    for (Location entry : entries) {
      if (entry.name().equals(table) && entry.isFolder()) {
        entry.list().stream()
            .filter(
                part ->
                    part.name().startsWith("part-")
                        && (listed.contains(table + "/")
                            || listed.contains(table + "/" + part.name())))
            .forEach(files::add);
      } else if (entry.name().startsWith(table + ".") && listed.contains(entry.name())) {
        files.add(entry);
      }
    }
    return files;
  }

  private static long timeOf(String fileName) {
    Matcher timed = TIMED_PART.matcher(fileName);
    return timed.matches() ? Long.parseLong(timed.group(1)) : Long.MAX_VALUE;
  }

  private static double seconds(Map<String, Object> summary) {
    return summary.get("seconds") instanceof Number seconds ? seconds.doubleValue() : 0;
  }
}
