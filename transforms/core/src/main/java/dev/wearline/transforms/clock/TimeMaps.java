package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Map;

/** Packs maps from times to numbers. */
final class TimeMaps {
  private TimeMaps() {}

  static void pack(Map<Long, Long> map, Packer out) {
    out.putAll(map.entrySet(), (entry, to) -> to.putLong(entry.getKey()).putLong(entry.getValue()));
  }

  static void restore(Map<Long, Long> map, Unpacker in) {
    for (int left = in.getInt(); left > 0; left--) {
      map.put(in.getLong(), in.getLong());
    }
  }
}
