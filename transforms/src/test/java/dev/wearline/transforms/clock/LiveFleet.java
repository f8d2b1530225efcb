package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.StreamByHand;
import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;

/**
 * A topic and its source, with a wall clock that the test moves. The source and the lanes go
 * through a checkpoint at every poll, as on Spark. Partitions go to its readers in turn.
 */
final class LiveFleet {
  static final long MAX_DELAY = 10 * Micros.SECOND;
  static final long START = 19_000 * Micros.DAY;
  static final ReadingSchema SCHEMA = new ReadingSchema(List.of("heat"), false, false);
  private static final int LANES = 2;

  final StreamByHand lanes;
  final List<Reading> late = new ArrayList<>();
  final Map<String, Long> offsets = new TreeMap<>();

  /** Messages that the broker holds and the source cannot read, as in an open transaction. */
  final long[] unread;

  long complete;
  int batches;

  private final ClockRules rules;
  private final long[] read;
  private final ReadingPacker[] feeds;
  private final Timekeeper[] keepers;
  private final byte[][] posts;
  private long wall = 20_000 * Micros.DAY;
  private long position;

  LiveFleet(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis,
      int partitions,
      boolean byAsset,
      long forgetAfter) {
    this(analysis, partitions, byAsset, forgetAfter, 1);
  }

  LiveFleet(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis,
      int partitions,
      boolean byAsset,
      long forgetAfter,
      int readers) {
    lanes = new StreamByHand(analysis, LANES);
    rules = new ClockRules(MAX_DELAY, 5 * Micros.SECOND, forgetAfter, byAsset);
    read = new long[partitions];
    unread = new long[partitions];
    feeds = new ReadingPacker[readers];
    keepers = new Timekeeper[readers];
    posts = new byte[readers][];
    for (int reader = 0; reader < readers; reader++) {
      feeds[reader] =
          new ReadingPacker(
              ReadingPacker.dispatcher(LANES, reader, readers),
              batch -> {
                batches++;
                lanes.deliver(batch);
              });
      keepers[reader] = new Timekeeper(rules, LANES, reader, readers);
      keepers[reader].clock.cover(partitionsOf(reader).length);
    }
  }

  static LiveFleet byAsset(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis, int partitions) {
    return new LiveFleet(analysis, partitions, true, AssetStates.NEVER);
  }

  static LiveFleet forWindows(int partitions) {
    return new LiveFleet(SummarizeFleet.over(List.of("1d")), partitions, false, AssetStates.NEVER);
  }

  /** The rows that an analysis gives for these readings from a file. */
  static List<String> fromFile(
      PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis,
      List<Reading> readings,
      String table) {
    StreamByHand lanes = new StreamByHand(analysis, LANES);
    ReadingPacker feed = new ReadingPacker(ReadingPacker.dispatcher(LANES), lanes::deliver);
    readings.forEach(feed::add);
    feed.flush(Batch.END);
    return rowsOf(lanes, table);
  }

  Reading.Builder reading(String asset, long second) {
    return Reading.builder(SCHEMA, asset, START + second * Micros.SECOND)
        .position(position++)
        .measure(0, 20);
  }

  Reading send(int partition, String asset, long second) {
    return send(partition, reading(asset, second).build());
  }

  Reading send(int partition, Reading reading) {
    read[partition]++;
    if (keepers[partition % keepers.length].take(
            partition / keepers.length, reading, wall, feeds[partition % keepers.length])
        != TopicClock.KEPT) {
      late.add(reading);
    }
    return reading;
  }

  /** Polls once a second for so many seconds. */
  void poll(int seconds) {
    for (int i = 0; i < seconds; i++) {
      poll(
          Timekeeper.Place.LIVE,
          IntStream.range(0, read.length).mapToObj(each -> read[each] + unread[each]).toList());
    }
  }

  void pollWithoutBroker(int seconds) {
    IntStream.range(0, seconds).forEach(i -> poll(Timekeeper.Place.LIVE, List.of()));
  }

  void pollBeforeAFixedEnd() {
    poll(Timekeeper.Place.BEFORE_A_FIXED_END, List.of());
  }

  void end() {
    IntStream.range(0, read.length)
        .forEach(each -> keepers[each % keepers.length].clock.end(each / keepers.length));
    if (keepers.length > 1) {
      pollBeforeAFixedEnd();
    }
    poll(Timekeeper.Place.AT_THE_END, List.of());
  }

  /** The seconds from the start up to which the topic is complete. */
  long completeSecond() {
    return complete == TopicClock.UNKNOWN ? complete : (complete - START) / Micros.SECOND;
  }

  List<String> rows(String table) {
    return rowsOf(lanes, table);
  }

  long outOfOrder() {
    Map<String, Long> byLane = new HashMap<>();
    lanes.rows.stream()
        .filter(row -> row.contains(AssetOperator.ROWS_OUT_OF_ORDER))
        .map(row -> row.split("[ ,\\]]+"))
        .forEach(cells -> byLane.put(cells[0], Long.valueOf(cells[2])));
    return byLane.values().stream().mapToLong(Long::longValue).sum();
  }

  private static List<String> rowsOf(StreamByHand lanes, String table) {
    return lanes.rows.stream().filter(row -> row.startsWith(table + "[")).sorted().toList();
  }

  private void poll(Timekeeper.Place place, List<Long> ends) {
    wall += Micros.SECOND;
    complete =
        IntStream.range(0, keepers.length)
            .mapToLong(reader -> poll(reader, place, ends))
            .min()
            .orElseThrow();
  }

  private int[] partitionsOf(int reader) {
    return IntStream.range(0, read.length)
        .filter(each -> each % keepers.length == reader)
        .toArray();
  }

  private long poll(int reader, Timekeeper.Place place, List<Long> ends) {
    Timekeeper keeper = keepers[reader];
    int[] own = partitionsOf(reader);
    keeper.look(
        wall,
        ends.isEmpty() ? ends : IntStream.of(own).mapToObj(ends::get).toList(),
        IntStream.of(own).mapToLong(each -> read[each]).toArray());
    IntStream.range(0, posts.length)
        .filter(other -> other != reader && posts[other] != null)
        .forEach(other -> keeper.hear(other, new Unpacker(posts[other])));
    long ownComplete =
        keeper.handOn(
            wall,
            place,
            feeds[reader],
            found ->
                found.forEach(
                    (asset, offset) -> offsets.putIfAbsent(asset, offset / Micros.SECOND)));
    Packer post = new Packer();
    keeper.describe(each -> unread[own[each]] > 0, post);
    posts[reader] = post.toBytes();

    Packer saved = new Packer();
    keeper.pack(saved);
    keeper.clock.packAssets(saved);
    Unpacker in = new Unpacker(saved.toBytes());
    keepers[reader] = new Timekeeper(rules, LANES, reader, keepers.length);
    keepers[reader].restore(in, false);
    keepers[reader].clock.restoreAssets(in);
    return ownComplete;
  }
}
