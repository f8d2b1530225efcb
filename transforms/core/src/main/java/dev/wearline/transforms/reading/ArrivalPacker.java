package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Sender;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A live source's end of a feed that is ordered by asset. It sends each lane its {@link Arrivals}
 * at once, so the times of its batches only count the polls.
 */
@Internal
public final class ArrivalPacker {

  private static final long RESULTS_EVERY = 5 * Micros.SECOND;
  private static final long RESULTS_AFTER_REST = Micros.SECOND / 2;

  private final List<LaneBlocks> byPartition = new ArrayList<>();
  private final List<List<Arrivals.Part>> parts;
  private final Map<String, Long> heardAt = new HashMap<>();
  private boolean hasReadings;
  private Standing told = Standing.START;
  private long toldAt;
  private long askedAt;
  private boolean owesResults;

  public ArrivalPacker(int lanes) {
    parts = Stream.<List<Arrivals.Part>>generate(ArrayList::new).limit(lanes).toList();
  }

  public void add(int partition, Reading reading) {
    while (byPartition.size() <= partition) {
      int next = byPartition.size();
      byPartition.add(
          new LaneBlocks(
              parts.size(), (block, lane) -> parts.get(lane).add(new Arrivals.Part(next, block))));
    }
    byPartition.get(partition).add(reading);
    hasReadings = true;
    if (!heardAt.isEmpty()) {
      heardAt.remove(reading.asset());
    }
  }

  /** Whether readings were added since the last flush. */
  public boolean hasReadings() {
    return hasReadings;
  }

  /** Notes the fleet's time for an asset that is reporting, but whose own time is far from that. */
  public void hear(String asset, long fleetTime) {
    heardAt.put(asset, fleetTime);
  }

  /** Sends the readings so far. An idle source sends nothing, and so changes no lane's state. */
  public void flush(ReadingPacker feed, Standing standing, long wallTime) {
    boolean isNews = hasReadings || !heardAt.isEmpty() || !standing.tellsTheSameAs(told);
    if (isNews) {
      toldAt = wallTime;
      owesResults = true;
    }
    boolean asks =
        owesResults
            && (wallTime - askedAt >= RESULTS_EVERY || wallTime - toldAt >= RESULTS_AFTER_REST);
    if (asks) {
      askedAt = wallTime;
      owesResults = false;
    }
    if (isNews || asks) {
      send(feed, standing, asks);
    }
  }

  /** Saves what the lanes were last told, after a flush. */
  public void pack(Packer out) {
    told.pack(out);
    out.putLong(toldAt).putLong(askedAt).putBoolean(owesResults);
  }

  public void restore(Unpacker in) {
    told = Standing.unpack(in);
    toldAt = in.getLong();
    askedAt = in.getLong();
    owesResults = in.getBoolean();
  }

  private void send(ReadingPacker feed, Standing standing, boolean asks) {
    if (feed.watermark() < Sender.FIRST_POLL) {
      // Lanes of format 1 still hold readings at their own times. This goes before those, so that
      // the leap of the watermark does not release them.
      feed.sendToAll(
          Math.max(feed.watermark(), Reading.HISTORY_END),
          lane -> ReadingBlock.of(new Arrivals(List.of(), Standing.START, Map.of(), false)));
    }
    byPartition.forEach(LaneBlocks::drain);
    List<Map<String, Long>> heardByLane =
        Stream.<Map<String, Long>>generate(HashMap::new).limit(parts.size()).toList();
    heardAt.forEach(
        (asset, time) -> heardByLane.get(Lanes.of(asset, parts.size())).put(asset, time));
    long poll = Math.max(feed.watermark(), Sender.FIRST_POLL);
    feed.sendToAll(
        poll,
        lane ->
            ReadingBlock.of(new Arrivals(parts.get(lane), standing, heardByLane.get(lane), asks)));
    feed.flush(poll + 1);
    parts.forEach(List::clear);
    heardAt.clear();
    hasReadings = false;
    told = standing;
  }
}
