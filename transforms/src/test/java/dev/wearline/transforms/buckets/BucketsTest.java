package dev.wearline.transforms.buckets;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.binary.Packer;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BucketsTest {
  private static final int SIZE = 2 << 20;

  @TempDir Path folder;
  private final Random random = new Random(15);

  private Buckets buckets() {
    return new Buckets(folder.resolve("buckets").toString(), true);
  }

  private byte[] noise(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  private long bytesStored() throws IOException {
    return UnusedSegments.filesIn(folder.resolve("buckets")).stream()
        .mapToLong(file -> file.toFile().length())
        .sum();
  }

  /** Replaces a few bytes with more or fewer, which shifts all that follow. */
  private byte[] edited(byte[] content) {
    int at = random.nextInt(content.length - 100);
    return new Packer()
        .putRaw(Arrays.copyOf(content, at))
        .putRaw(noise(random.nextInt(100)))
        .putRaw(Arrays.copyOfRange(content, at + 50, content.length))
        .toBytes();
  }

  private List<Path> checkpointWith(byte[] reference) throws IOException {
    return List.of(
        Files.write(
            folder.resolve("checkpoint"),
            new Packer().putRaw(noise(99)).putBytes(reference).putRaw(noise(99)).toBytes()));
  }

  @Test
  void onlyTheChangedBucketsAreWritten() throws IOException {
    byte[] content = noise(SIZE);
    byte[] first = buckets().put("stats/lane-0", content, null);
    long stored = bytesStored();
    assertThat(buckets().put("stats/lane-0", content, first), is(first));
    assertThat(bytesStored(), is(stored));

    byte[] changed = edited(content);
    byte[] second = buckets().put("stats/lane-0", changed, first);
    assertThat(bytesStored() - stored, lessThan(SIZE / 20L));
    assertThat(second.length, lessThan(100));
    assertArrayEquals(content, buckets().get(first));
    assertArrayEquals(changed, buckets().get(second));
  }

  @Test
  void smallStateStaysWithTheEngine() throws IOException {
    byte[] small = noise(100);
    assertThat(buckets().get(buckets().put("stats/lane-0", small, null)), is(small));
    assertThat(bytesStored(), is(0L));
  }

  @Test
  void tidyingBoundsTheFolderAndKeepsWhatACheckpointOrALaterVersionNeeds() throws IOException {
    byte[] content = noise(SIZE / 4);
    byte[] reference = buckets().put("stats/lane-0", content, null);
    byte[] elsewhere = buckets().put("stats/lane-1", noise(20_000), null);
    for (int round = 0; round < 60; round++) {
      UnusedSegments listed = new UnusedSegments(buckets());
      byte[] checkpointed = edited(edited(content));
      byte[] inCheckpoint = buckets().put("stats/lane-0", checkpointed, reference);
      content = edited(checkpointed);
      reference = buckets().put("stats/lane-0", content, inCheckpoint);
      listed.deleteUnlessUsedBy(checkpointWith(inCheckpoint));
      assertArrayEquals(checkpointed, buckets().get(inCheckpoint));
      assertArrayEquals(content, buckets().get(reference));
      assertThat(bytesStored(), lessThan((long) SIZE));
    }
    assertThat(buckets().get(elsewhere).length, is(20_000));
  }

  @Test
  void damagedOrMissingStateIsRefused() throws IOException {
    byte[] reference = buckets().put("stats/lane-0", noise(SIZE), null);
    Path file = UnusedSegments.filesIn(folder).get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[1000]++;
    Files.write(file, bytes);
    assertThrows(InputException.class, () -> buckets().get(reference));
    Files.write(file, Arrays.copyOf(bytes, 5000));
    assertThrows(InputException.class, () -> buckets().get(reference));
    Files.delete(file);
    assertThat(
        assertThrows(InputException.class, () -> buckets().get(reference)).getMessage(),
        containsString("is missing or damaged"));
  }
}
