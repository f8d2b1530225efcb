package dev.wearline.transforms.order;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.io.Serializable;
import org.apache.beam.sdk.annotations.Internal;

/** One of the senders of a stage. A lane waits for all of them. */
@Internal
public record Sender(String stage, int index, int count) implements Serializable {
  /** The stage name of every source. */
  public static final String SOURCE = "readings";

  /**
   * A source whose readings are ordered by asset counts its polls from here, in place of times.
   * This lies beyond the time of any reading.
   */
  public static final long FIRST_POLL = 1L << 61;

  /** Whether this value of the sender's is a count of its polls, which orders no other's items. */
  boolean countsPolls(long time) {
    return time >= FIRST_POLL && stage.equals(SOURCE);
  }

  void pack(Packer out) {
    out.putString(stage).putLong(index).putLong(count);
  }

  static Sender unpack(Unpacker in) {
    return new Sender(in.getString(), in.getInt(), in.getInt());
  }

  String label() {
    return stage + "/" + index;
  }
}
