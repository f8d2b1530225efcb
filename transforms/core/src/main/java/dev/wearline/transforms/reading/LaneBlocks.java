package dev.wearline.transforms.reading;

import dev.wearline.transforms.order.Lanes;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts readings into blocks, a lane to each asset, and passes the blocks on when enough wait. */
final class LaneBlocks {
  private static final int MOST_WAITING_VALUES = 1 << 21;
  private static final int MOST_SCHEMAS = 4;

  private final int lanes;
  private final ObjIntConsumer<ReadingBlock> toLane;

  /** A block has one schema, and a topic's readings may change theirs from one to the next. */
  private final Map<ReadingSchema, OpenBlocks[]> waiting = new LinkedHashMap<>();

  private @Nullable ReadingSchema latestSchema;
  private OpenBlocks[] latest = {};
  private int waitingValues;

  LaneBlocks(int lanes, ObjIntConsumer<ReadingBlock> toLane) {
    this.lanes = lanes;
    this.toLane = toLane;
  }

  void add(Reading reading) {
    if (waitingValues >= MOST_WAITING_VALUES || waiting.size() > MOST_SCHEMAS) {
      drain();
    }
    if (!reading.schema().equals(latestSchema)) {
      latestSchema = reading.schema();
      latest = waiting.computeIfAbsent(latestSchema, unused -> openFor(reading));
    }
    int passedOn = latest[Lanes.of(reading.asset(), lanes)].add(reading);
    waitingValues += (1 - passedOn) * ReadingPacker.valuesOf(reading);
  }

  private OpenBlocks[] openFor(Reading reading) {
    int values = ReadingPacker.valuesOf(reading);
    return IntStream.range(0, lanes)
        .mapToObj(lane -> new OpenBlocks(values, block -> toLane.accept(block, lane)))
        .toArray(OpenBlocks[]::new);
  }

  /** Passes on all readings so far. */
  void drain() {
    for (int i = 0; i < lanes; i++) {
      int lane = i;
      waiting.values().forEach(open -> open[lane].drain());
    }
    waiting.clear();
    latestSchema = null;
    waitingValues = 0;
  }
}
