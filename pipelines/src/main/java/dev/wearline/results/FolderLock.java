package dev.wearline.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** Keeps a second process out of a folder. A process that dies leaves it free. */
final class FolderLock {
  static final String NAME = "lock";

  private static final Duration BEAT = Duration.ofSeconds(2);
  private static final int BEATS_AWAITED = 4;

  private FolderLock() {}

  /** Empty if another process has the folder. */
  static Optional<Closeable> take(Location folder) throws IOException {
    Location file = folder.child(NAME);
    Optional<Path> local = file.local();
    return local.isPresent() ? lock(local.get()) : lease(file);
  }

  private static Optional<Closeable> lock(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      return Optional.empty();
    }
    return Optional.of(channel);
  }

  /**
   * S3 and HDFS have no locks, so the owner keeps rewriting the file. One that stays the same for
   * some beats was left by a process that has ended.
   */
  private static Optional<Closeable> lease(Location file) throws IOException {
    String found = contentOf(file);
    for (int i = 0; !found.isEmpty() && i < BEATS_AWAITED; i++) {
      LockSupport.parkNanos(BEAT.toNanos());
      String now = contentOf(file);
      if (!now.isEmpty() && !now.equals(found)) {
        return Optional.empty();
      }
    }
    beat(file);
    Lease lease = new Lease(file);
    Thread keeper = new Thread(lease::keep, "lease");
    keeper.setDaemon(true);
    keeper.start();
    return Optional.of(lease);
  }

  private static void beat(Location file) throws IOException {
    file.replaceWith(
        file.parent().child("." + NAME),
        out -> out.write(UUID.randomUUID().toString().getBytes(UTF_8)));
  }

  private static String contentOf(Location file) throws IOException {
    try {
      return new String(file.readAll(), UTF_8);
    } catch (NoSuchFileException free) {
      return "";
    }
  }

  private static final class Lease implements Closeable {
    private final Location file;
    private boolean isOver;

    Lease(Location file) {
      this.file = file;
    }

    void keep() {
      do {
        LockSupport.parkNanos(BEAT.toNanos());
      } while (renew());
    }

    private synchronized boolean renew() {
      try {
        if (!isOver) {
          beat(file);
        }
      } catch (IOException storeIsAway) {
        // The job meets the same fault and reports it, and the next beat tries again.
      }
      return !isOver;
    }

    @Override
    public synchronized void close() throws IOException {
      isOver = true;
      file.delete();
    }
  }
}
