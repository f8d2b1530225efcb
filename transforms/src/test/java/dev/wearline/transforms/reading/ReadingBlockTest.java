package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.table.Column;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.table.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.beam.sdk.testing.CoderProperties;
import org.junit.jupiter.api.Test;

class ReadingBlockTest {
  private static final ReadingSchema SCHEMA = new ReadingSchema(List.of("x"), true, true);

  private static Reading random(Random random, int position) {
    Reading.Builder reading =
        Reading.builder(SCHEMA, "é" + random.nextInt(3000), random.nextInt(-20, 20))
            .sequence(random.nextBoolean() ? 0 : random.nextLong())
            .position(position)
            .cohort(random.nextBoolean() ? "Aa" : "BB")
            .group("")
            .age(random.nextBoolean() ? Double.NaN : random.nextDouble())
            .failed(random.nextBoolean())
            .label(random.nextBoolean() ? null : random.nextBoolean())
            .measure(0, random.nextGaussian());
    return (random.nextInt(9) == 0 ? reading.history() : reading).build();
  }

  @Property(seed = "23", tries = 40)
  void aQueueGivesBackEveryReadingInOrderThroughSaves(@ForAll long seed) {
    Random random = new Random(seed);
    List<Reading> readings = IntStream.range(0, 600).mapToObj(i -> random(random, i)).toList();
    ReadingQueue queue = new ReadingQueue();
    for (int start = 0, end; start < readings.size(); start = end) {
      end = Math.min(readings.size(), start + 1 + random.nextInt(200));
      OpenBlocks blocks = new OpenBlocks(1000, queue::add);
      readings.subList(start, end).forEach(blocks::add);
      blocks.drain();
    }
    List<Reading> drained = new ArrayList<>();
    for (long clock = -20; clock < 30; clock += 1 + random.nextInt(9)) {
      long limit = clock;
      queue.drainBefore(limit, drained::add);
      assertThat(
          (long) drained.size(),
          is(readings.stream().filter(reading -> reading.clock() < limit).count()));
      Packer saved = new Packer();
      queue.pack(saved);
      queue = new ReadingQueue();
      queue.restore(new Unpacker(saved.toBytes()));
    }
    assertThat(drained, is(readings.stream().sorted(Reading.ORDER).toList()));
  }

  @Test
  void codersAreDeterministicAndKeepTheirBytes() throws Exception {
    Reading reading =
        Reading.builder(SCHEMA, "a", Instant.ofEpochSecond(1))
            .age(24)
            .failed(true)
            .measure(0, 31)
            .build();
    List<SourceElement> elements = new ArrayList<>();
    ReadingPacker packer =
        new ReadingPacker(
            ReadingPacker.dispatcher(1), batch -> elements.add(SourceElement.of(0, batch)));
    packer.add(reading);
    packer.flush(5);
    RowBuffer rows = new RowBuffer(new Counts(), block -> elements.add(SourceElement.of(0, block)));
    rows.add(
        Row.of(Table.of("t", Column.time("ts").key(), Column.number("n")), Instant.EPOCH, null));
    rows.flush();

    CoderProperties.coderDecodeEncodeEqual(Reading.CODER, reading);
    CoderProperties.coderSerializable(Batch.CODER);
    for (SourceElement element : elements) {
      CoderProperties.coderDecodeEncodeEqual(SourceElement.CODER, element);
      CoderProperties.coderDeterministic(SourceElement.CODER, element, element);
    }
    CoderProperties.coderEncodesBase64(
        SourceElement.CODER,
        elements,
        List.of(
            "AUMBEHJlYWRpbmdzAAIAAAqAiXpggIl6WAICAngBARIGgIl6AgACAAYBAmEKAQZhbGwKAQZhbGwCYAIBEAEAAR4AAAAB",
            "ABsBAnQEBHRzCFRJTUUBAm4MTlVNQkVSAAYBAAA"));
  }

  @Test
  void aBlockOfFormat1IsStillRead() throws Exception {
    String saved =
        "ATwBEHJlYWRpbmdzAAIAAAqAiXpSgIl6SgECAngBARIGgIl6AgACAAYBAmEKAQZhbGwKAQZhbGwCYAIBAnw";
    byte[] element = Base64.getUrlDecoder().decode(saved);
    // The block is the last 37 bytes of this element.
    ReadingBlock block =
        ReadingBlock.CODEC.fromBytes(
            Arrays.copyOfRange(element, element.length - 37, element.length));

    assertThat(
        block.cursor(name -> name).next(),
        is(
            Reading.builder(SCHEMA, "a", Instant.ofEpochSecond(1))
                .age(24)
                .failed(true)
                .measure(0, 31)
                .build()));
  }

  @Test
  void shuffledReadingsGiveShortBlocksThatFollowOneAnother() {
    List<List<Reading>> blocks = new ArrayList<>();
    OpenBlocks open =
        new OpenBlocks(
            128,
            block -> {
              blocks.add(new ArrayList<>());
              block.cursor(name -> name).forEachRemaining(blocks.get(blocks.size() - 1)::add);
            });
    List<Reading> readings =
        new Random(24)
            .longs(5000, 0, 1L << 40)
            .mapToObj(time -> Reading.builder(SCHEMA, "a", time).build())
            .toList();
    readings.forEach(open::add);
    open.drain();

    assertThat(blocks.size(), is(20));
    assertThat(
        blocks.stream().flatMap(List::stream).toList(),
        is(readings.stream().sorted(Reading.ORDER).toList()));
  }

  @Test
  void interleavedPartitionsGiveABlockEach() {
    List<Long> starts = new ArrayList<>();
    OpenBlocks open = new OpenBlocks(9, block -> starts.add(block.firstClock()));
    for (int row = 0; row < 300; row++) {
      open.add(Reading.builder(SCHEMA, "a", row / 3 - 1000L * (row % 3)).build());
    }
    open.drain();

    assertThat(starts, is(List.of(0L, -1000L, -2000L)));
  }
}
