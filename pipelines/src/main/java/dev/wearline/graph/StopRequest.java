package dev.wearline.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;

/**
 * The driver's request that a job stop at a checkpoint, as files in a folder that the workers
 * reach. Each reader stops reading, and confirms once a checkpoint holds all that it has read.
 */
public record StopRequest(Location folder, int readers) {
  /** Each look at a remote folder is a request, so those are made only this often. */
  private static final Duration REMOTE_PAUSE = Duration.ofSeconds(1);

  /** If the driver is killed while it waits, a job on a cluster goes on after this long. */
  private static final Duration LASTS = Duration.ofMinutes(5);

  /** How long to wait between two looks at the folder. */
  public Duration pause() {
    return folder.local().isPresent() ? Duration.ZERO : REMOTE_PAUSE;
  }

  public void make() throws IOException {
    withdraw();
    request().replaceWith(Instant.now().plus(LASTS).toString().getBytes(UTF_8));
  }

  public boolean isConfirmed() {
    return IntStream.range(0, readers).allMatch(reader -> confirmation(reader).exists());
  }

  public void withdraw() throws IOException {
    request().delete();
    for (int reader = 0; reader < readers; reader++) {
      confirmation(reader).delete();
    }
  }

  boolean stands() throws IOException {
    if (!request().exists()) {
      return false;
    }
    try (InputStream in = request().open(0)) {
      return Instant.now().isBefore(Instant.parse(new String(in.readAllBytes(), UTF_8)));
    } catch (NoSuchFileException withdrawn) {
      return false;
    }
  }

  void confirm(int reader) throws IOException {
    confirmation(reader).replaceWith(new byte[0]);
  }

  private Location request() {
    return folder.child("stop");
  }

  private Location confirmation(int reader) {
    return folder.child("stopped-" + reader);
  }
}
