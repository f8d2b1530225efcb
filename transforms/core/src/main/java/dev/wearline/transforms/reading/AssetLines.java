package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Holds a lane's readings in a line for each asset, so that no asset waits for another. */
final class AssetLines {
  final Standings standing = new Standings();

  private final SharedNames names = new SharedNames();
  private final Map<String, AssetLine> lines = new HashMap<>();

  /** The lines that have new readings, or that wait only for other partitions. */
  private final List<AssetLine> listed = new ArrayList<>();

  private long firstStamp = Long.MAX_VALUE;

  void add(ReadingBlock block, int partition, long stamp) {
    block.cursor(names).forEachRemaining(reading -> add(reading, partition, stamp));
  }

  void add(Reading reading, int partition, long stamp) {
    AssetLine line = lines.computeIfAbsent(reading.asset(), asset -> new AssetLine());
    line.heardAt = Standing.NONE;
    hold(line, new AssetLine.Waiting(reading, partition, stamp));
  }

  void hear(String asset, long fleetTime) {
    lines.computeIfPresent(
        asset,
        (name, line) -> {
          line.heardAt = fleetTime;
          return line;
        });
  }

  /** The fleet's time when an asset last reported, given its own time then. */
  long heardAt(String asset, long ownTime) {
    AssetLine line = lines.get(asset);
    return line == null || line.heardAt == Standing.NONE ? ownTime : line.heardAt;
  }

  boolean isWaiting(String asset) {
    AssetLine line = lines.get(asset);
    return line != null && !line.waiting.isEmpty();
  }

  void forget(String asset) {
    lines.remove(asset);
  }

  /** Passes on the readings that are due, and returns how many of them were out of order. */
  long release(Consumer<Reading> next) {
    boolean anyHasWaited = firstStamp <= standing.lastWaited();
    Collection<AssetLine> looked = anyHasWaited ? lines.values() : List.copyOf(listed);
    listed.clear();
    firstStamp = anyHasWaited ? Long.MAX_VALUE : firstStamp;
    Joiner joiner = new Joiner(next);
    long outOfOrder = 0;
    for (AssetLine line : looked) {
      outOfOrder += line.releaseDue(standing, joiner);
      line.listed = line.waitsForOthers();
      if (line.listed) {
        listed.add(line);
      }
      firstStamp = Math.min(firstStamp, line.firstStamp());
    }
    joiner.flush();
    return outOfOrder;
  }

  /** As {@link #release}, for all readings. */
  long releaseAll(Consumer<Reading> next) {
    Joiner joiner = new Joiner(next);
    long outOfOrder = 0;
    for (AssetLine line : lines.values()) {
      outOfOrder += line.release(line.waiting.size(), standing.maxDelay(), joiner);
    }
    joiner.flush();
    return outOfOrder;
  }

  /**
   * The readings go into one block for each schema, and each line says which of those it draws on.
   */
  void pack(Packer out) {
    standing.pack(out);
    List<ReadingSchema> schemas = new ArrayList<>();
    List<ReadingBlock.Builder> blocks = new ArrayList<>();
    Packer packedLines = new Packer().putLong(lines.size());
    lines.forEach(
        (asset, line) -> {
          line.pack(packedLines.putString(asset));
          packedLines.putLong(line.waiting.size());
          for (AssetLine.Waiting one : line.waiting) {
            int place = schemas.indexOf(one.reading().schema());
            if (place < 0) {
              place = schemas.size();
              schemas.add(one.reading().schema());
              blocks.add(new ReadingBlock.Builder(one.reading()));
            } else {
              blocks.get(place).add(one.reading());
            }
            packedLines.putLong(place).putLong(one.partition()).putLong(one.stamp());
          }
        });
    out.putAll(blocks, (block, to) -> ReadingBlock.CODEC.pack(block.build(), to))
        .putRaw(packedLines.toBytes());
  }

  static AssetLines unpack(Unpacker in) {
    AssetLines all = new AssetLines();
    all.standing.restore(in);
    List<ReadingBlock.Cursor> blocks =
        in.getAll(from -> ReadingBlock.CODEC.unpack(from).cursor(all.names));
    for (int left = in.getInt(); left > 0; left--) {
      String asset = in.getString();
      AssetLine line = AssetLine.unpack(in);
      all.lines.put(asset, line);
      for (int readings = in.getInt(); readings > 0; readings--) {
        all.hold(
            line, new AssetLine.Waiting(blocks.get(in.getInt()).next(), in.getInt(), in.getLong()));
      }
    }
    return all;
  }

  private void hold(AssetLine line, AssetLine.Waiting one) {
    line.add(one);
    firstStamp = Math.min(firstStamp, one.stamp());
    if (!line.listed) {
      line.listed = true;
      listed.add(line);
    }
  }
}
