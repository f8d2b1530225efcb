package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** Knows a message that a replay has sent twice, by its number. */
final class Repeats {
  private static final int MOST_REMEMBERED = 10_000;

  /** The highest number seen, by partition and replay. The oldest replays come first. */
  private final Map<Sender, Long> highest = new LinkedHashMap<>();

  private record Sender(long partition, long replay) {}

  boolean isRepeat(int partition, ConsumerRecord<byte[], byte[]> message) {
    Header header = message.headers().lastHeader(StreamTables.NUMBER_HEADER);
    if (header == null || header.value() == null || header.value().length != 2 * Long.BYTES) {
      return false;
    }
    ByteBuffer fields = ByteBuffer.wrap(header.value());
    Sender sender = new Sender(partition, fields.getLong());
    long number = fields.getLong();
    if (number <= highest.getOrDefault(sender, -1L)) {
      return true;
    }
    highest.put(sender, number);
    if (highest.size() > MOST_REMEMBERED) {
      highest.remove(highest.keySet().iterator().next());
    }
    return false;
  }

  void pack(Packer out) {
    out.putAll(
        highest.entrySet(),
        (entry, to) ->
            to.putLong(entry.getKey().partition)
                .putLong(entry.getKey().replay)
                .putLong(entry.getValue()));
  }

  void restore(Unpacker in) {
    for (int left = in.getInt(); left > 0; left--) {
      highest.put(new Sender(in.getLong(), in.getLong()), in.getLong());
    }
  }
}
