package dev.wearline.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.buckets.UnusedSegments;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointedPollerTest {
  @TempDir Path folder;
  private long now;
  private long messageAt = Long.MAX_VALUE;
  private StopRequest stop;
  private Buckets buckets;
  private Poller poller;

  /** Each poll of the source takes a tenth of a second. */
  @BeforeEach
  void open() {
    Poller source =
        new Poller() {
          @Override
          public Poll next() {
            now += 100;
            return new Poll(List.of(), now == messageAt ? 1 : 0, 0, 0);
          }

          @Override
          public long activity() {
            return now >= messageAt ? 1 : 0;
          }

          @Override
          public boolean hasEnded() {
            return false;
          }

          @Override
          public byte[] save() {
            return new byte[0];
          }

          @Override
          public void close() {}
        };
    Engine engine =
        new Engine() {
          @Override
          public String name() {
            return "any";
          }

          @Override
          public Map<String, String> defaults(Run run) {
            return Map.of();
          }

          @Override
          public boolean hasCheckpointed(List<Path> newFiles) {
            return !newFiles.isEmpty();
          }
        };
    stop = new StopRequest(Location.of(folder.toString()), 1);
    buckets = new Buckets(folder.resolve("buckets").toString(), true);
    poller =
        new CheckpointedPoller(
            source,
            new CheckpointChores(
                0, stop, buckets, List.of(folder.resolve("engine")), engine, new Rest(() -> now)));
  }

  private void checkpoint(int times) throws IOException {
    for (int i = 0; i < times; i++) {
      poller.next();
      poller.save();
      poller.save();
    }
  }

  @Test
  void anIdleReaderDrawsOutItsPollsButDelaysNoRow() throws IOException {
    checkpoint(99);
    assertThat(now, is(9900L));
    checkpoint(2);
    assertThat(now, is(33_900L));
    messageAt = 35_000;
    assertThat(poller.next().rows(), is(1L));
    checkpoint(1);
    assertThat(now, is(35_100L));
  }

  @Test
  void aStopIsConfirmedOnlyOnceACheckpointAfterTheLastReadIsComplete() throws IOException {
    stop.make();
    checkpoint(2);
    assertThat(stop.isConfirmed(), is(false));
    checkpoint(1);
    assertThat(stop.isConfirmed(), is(true));
    assertThat(now, is(0L));
    stop.withdraw();
    checkpoint(1);
    assertThat(now, is(100L));
  }

  @Test
  void unusedBucketsAreDeletedOnlyAfterANewCheckpoint() throws IOException {
    byte[] reference = null;
    for (int version = 0; version < 3; version++) {
      byte[] content = new byte[20_000];
      new Random(version).nextBytes(content);
      reference = buckets.put("stats/lane-0", content, reference);
    }
    Path engine = Files.createDirectory(folder.resolve("engine"));
    Files.write(engine.resolve("old"), reference);
    checkpoint(6);
    assertThat(UnusedSegments.filesIn(folder.resolve("buckets")), hasSize(3));
    Files.move(engine.resolve("old"), engine.resolve("new"));
    checkpoint(1);
    assertThat(UnusedSegments.filesIn(folder.resolve("buckets")), hasSize(1));
    assertThat(buckets.get(reference).length, is(20_000));
  }
}
