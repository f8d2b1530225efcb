package dev.wearline.models.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;

/** By how much an asset differs for good from the one whose behaviour it has borrowed. */
final class Offset {
  /** It is the mean of so many first values. */
  private static final int VALUES = 100;

  private double room;
  private double count;
  private double mean;

  /** Without this there is no offset. */
  void allow(double largest) {
    room = largest;
  }

  /** Takes a value, and returns it without the offset. */
  double remove(double value) {
    if (room > 0 && count < VALUES) {
      mean += (value - mean) / ++count;
    }
    return value - size();
  }

  double size() {
    return room > 0 ? Math.max(-room, Math.min(room, mean)) : 0;
  }

  void pack(Packer out) {
    out.putDouble(room).putDouble(count).putDouble(mean);
  }

  void restore(Unpacker in) {
    room = in.getDouble();
    count = in.getDouble();
    mean = in.getDouble();
  }
}
