package dev.wearline.graph;

import static java.util.Objects.requireNonNull;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.buckets.UnusedSegments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a reader does as checkpoints go by: it confirms a {@link StopRequest}, and the first reader
 * deletes the buckets that are no longer used. No engine tells a source of checkpoints in the same
 * way as another, so this counts how often the source is saved.
 */
final class CheckpointChores {
  /** Flink's RocksDB keeps its tables in a folder of this name. They hold no references. */
  private static final Path TABLES = Path.of("shared");

  private static final long NEVER = Long.MAX_VALUE;

  final Rest rest;

  private final int reader;
  private final StopRequest stop;
  private final Buckets buckets;

  /** The folders whose files may refer to buckets. */
  private final List<Path> checkpoints;

  private final Engine engine;

  private long saves;
  private boolean hasPolled;
  private boolean isStopping;
  private long confirmAt = NEVER;
  private long tidyAt;
  private long lookAt = System.nanoTime();
  private @Nullable UnusedSegments listed;
  private Set<Path> filesWhenListed = Set.of();

  CheckpointChores(
      int reader,
      StopRequest stop,
      Buckets buckets,
      List<Path> checkpoints,
      Engine engine,
      Rest rest) {
    this.rest = rest;
    this.reader = reader;
    this.stop = stop;
    this.buckets = buckets;
    this.checkpoints = checkpoints;
    this.engine = engine;
  }

  /** Does what is due before a poll, and returns whether the reader may read. */
  synchronized boolean beforePoll() throws IOException {
    hasPolled = true;
    if (reader == 0 && !buckets.root().isEmpty() && saves >= tidyAt) {
      tidy();
    }
    if (System.nanoTime() - lookAt >= 0) {
      lookAt = System.nanoTime() + stop.pause().toNanos();
      if (isStopping != stop.stands()) {
        isStopping = !isStopping;
        confirmAt = isStopping ? saves + engine.savesUntilDurable() : NEVER;
      }
    }
    if (saves >= confirmAt) {
      stop.confirm(reader);
      confirmAt = NEVER;
    }
    return !isStopping;
  }

  /** An engine may ask for the state more than once for one checkpoint. */
  synchronized void noteSave() {
    saves += hasPolled ? 1 : 0;
    hasPolled = false;
  }

  private void tidy() throws IOException {
    tidyAt = saves + engine.savesUntilDurable() + 1;
    if (listed != null) {
      List<Path> files = checkpointFiles();
      if (!engine.hasCheckpointed(
          files.stream().filter(file -> !filesWhenListed.contains(file)).toList())) {
        return;
      }
      listed.deleteUnlessUsedBy(files);
    }
    listed = new UnusedSegments(buckets);
    filesWhenListed = Set.copyOf(checkpointFiles());
  }

  private List<Path> checkpointFiles() throws IOException {
    List<Path> files = new ArrayList<>();
    for (Path folder : checkpoints) {
      files.addAll(UnusedSegments.filesIn(folder));
    }
    files.removeIf(file -> requireNonNull(file.getParent()).endsWith(TABLES));
    return files;
  }
}
