package dev.wearline.serve.models;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The models of a folder, held in memory. A request only ever names an entry here, never a file.
 */
public final class ModelFolder {
  private static final String EXTENSION = ".json";

  /**
   * A file may be missing this long before its model is dropped, so it can be replaced by removing
   * it first.
   */
  private static final long GRACE_NANOS = 1_000_000_000L;

  private static final long SHORTEST_PAUSE_NANOS = 20_000_000L;
  private static final long SHORTEST_REMOTE_PAUSE_NANOS = 1_000_000_000L;

  private final Location folder;
  private final Consumer<String> log;
  private volatile SortedMap<String, Entry> entries = new TreeMap<>();
  private long scannedAt;

  /**
   * What is known of one file.
   *
   * @param model the last one that could be read
   * @param problem why the present file cannot be read; else empty
   */
  private record Entry(@Nullable Model model, String problem, String stamp, long seenAt) {}

  public ModelFolder(Location folder, Consumer<String> log) {
    if (!folder.isFolder()) {
      throw new IllegalArgumentException(
          "models " + folder + " is not a folder; name the one that holds the models' files");
    }
    this.folder = folder;
    this.log = log;
    scan();
  }

  /** Reads the files that are new or have changed. */
  public synchronized void scan() {
    long now = System.nanoTime();
    SortedMap<String, Entry> next = new TreeMap<>(entries);
    try {
      for (Location file : folder.list()) {
        String name = file.name();
        if (name.endsWith(EXTENSION) && !name.startsWith(".")) {
          next.compute(
              name.substring(0, name.length() - EXTENSION.length()),
              (stem, before) -> look(file, before, now));
        }
      }
      next.values().removeIf(entry -> now - entry.seenAt > GRACE_NANOS);
      entries = next;
    } catch (IOException | UncheckedIOException | IllegalArgumentException folderIsAway) {
      // The models that are loaded go on serving.
    }
    scannedAt = System.nanoTime();
  }

  public Optional<Model> find(String name) {
    return loaded(name)
        .or(
            () -> {
              scanUnlessJustDone();
              return loaded(name);
            });
  }

  /** Each model's name, inputs and figures, and the files that could not be read. */
  public List<Map<String, Object>> describe() {
    List<Map<String, Object>> all = new ArrayList<>();
    entries.forEach(
        (name, entry) -> {
          Map<String, Object> json = new LinkedHashMap<>(Map.of("name", name));
          if (entry.model != null) {
            json.putAll(ModelCard.of(entry.model));
          }
          if (!entry.problem.isEmpty()) {
            json.put("problem", entry.problem);
          }
          all.add(json);
        });
    return all;
  }

  public boolean isRemote() {
    return folder.local().isEmpty();
  }

  public long count() {
    return entries.values().stream().filter(entry -> entry.model != null).count();
  }

  public long problems() {
    return entries.values().stream().filter(entry -> !entry.problem.isEmpty()).count();
  }

  private Optional<Model> loaded(String name) {
    return Optional.ofNullable(entries.get(name)).map(Entry::model);
  }

  private synchronized void scanUnlessJustDone() {
    if (System.nanoTime() - scannedAt
        > (isRemote() ? SHORTEST_REMOTE_PAUSE_NANOS : SHORTEST_PAUSE_NANOS)) {
      scan();
    }
  }

  private @Nullable Entry look(Location file, @Nullable Entry before, long now) {
    String stamp;
    Location real;
    boolean isInside;
    try {
      real = withoutLinks(file);
      isInside = real.path().startsWith(withoutLinks(folder).path().replaceFirst("/?$", "/"));
      if (real.isFolder() || !real.local().map(Files::isRegularFile).orElse(true)) {
        return before;
      }
      stamp = real.version();
    } catch (IOException justRemoved) {
      return before;
    }
    if (before != null && before.stamp.equals(stamp)) {
      return new Entry(before.model, before.problem, stamp, now);
    }
    try {
      if (!isInside) {
        throw new InputException(
            "model " + file.name() + " links to a file outside the folder; copy it in");
      }
      Model model = ModelFiles.read(real);
      log.accept("Loaded " + file.name());
      return new Entry(model, "", stamp, now);
    } catch (InputException broken) {
      Model old = before == null ? null : before.model;
      String problem = String.valueOf(broken.getMessage()).replace(real.toString(), file.name());
      if (!isRemote() || before == null || !before.problem.equals(problem)) {
        log.accept(
            "Warning: " + problem + (old == null ? "" : "; the earlier one goes on serving"));
      }
      // The fault may have been the network's, so a remote file is read again.
      return new Entry(old, problem, isRemote() ? "" : stamp, now);
    }
  }

  private static Location withoutLinks(Location place) throws IOException {
    Optional<Path> local = place.local();
    return local.isPresent() ? Location.of(local.get().toRealPath()) : place;
  }
}
