package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;
import java.util.Map;

/**
 * What one poll of a live source brings to a lane of an analysis that needs only each asset's own
 * order. The lane holds the readings, and learns from {@link Standing} which of them are due.
 *
 * @param heardAt the fleet's time at which an asset last reported, for those whose own time is far
 *     from that
 * @param wantsResults whether the lane is asked for running results
 */
record Arrivals(
    List<Part> parts, Standing standing, Map<String, Long> heardAt, boolean wantsResults) {
  /** Readings from one partition. */
  record Part(int partition, ReadingBlock block) {}

  void pack(Packer out) {
    standing.pack(out);
    out.putAll(parts, (part, to) -> ReadingBlock.CODEC.pack(part.block, to.putLong(part.partition)))
        .putNamed(heardAt, (time, to) -> to.putLong(time))
        .putBoolean(wantsResults);
  }

  static Arrivals unpack(Unpacker in) {
    Standing standing = Standing.unpack(in);
    return new Arrivals(
        in.getAll(from -> new Part(from.getInt(), ReadingBlock.CODEC.unpack(from))),
        standing,
        in.getNamed(Unpacker::getLong),
        in.getBoolean());
  }
}
