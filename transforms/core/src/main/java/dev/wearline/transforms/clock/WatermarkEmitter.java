package dev.wearline.transforms.clock;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.time.Micros;

/**
 * Sends the lanes the source's watermark, and now and then a trigger that asks for running results.
 *
 * <p>A trigger is a timed item. It must not lie before a watermark that was already sent, and it
 * fires only once a later watermark follows. So the watermark is usually sent one microsecond low.
 * That leaves room for a trigger at that microsecond even if no further row ever comes.
 */
final class WatermarkEmitter {
  private static final long TRIGGER_EVERY = 5 * Micros.SECOND;
  private static final long TRIGGER_AFTER_REST = Micros.SECOND / 2;

  private long complete = TopicClock.UNKNOWN;
  private long triggered = TopicClock.UNKNOWN;
  private long movedAt;
  private long triggeredAt;

  void flush(ReadingPacker readings, long completeNow, long now) {
    if (completeNow > complete) {
      complete = completeNow;
      movedAt = now;
    }
    if (complete == triggered) {
      readings.flush();
    } else if (now - triggeredAt >= TRIGGER_EVERY || now - movedAt >= TRIGGER_AFTER_REST) {
      readings.trigger(complete - 1);
      readings.flush(complete);
      triggered = complete;
      triggeredAt = now;
    } else {
      readings.flush(complete - 1);
    }
  }

  void pack(Packer out) {
    out.putLong(complete).putLong(triggered).putLong(movedAt).putLong(triggeredAt);
  }

  void restore(Unpacker in) {
    complete = in.getLong();
    triggered = in.getLong();
    movedAt = in.getLong();
    triggeredAt = in.getLong();
  }
}
