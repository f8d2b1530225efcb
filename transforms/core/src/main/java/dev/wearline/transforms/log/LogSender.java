package dev.wearline.transforms.log;

import dev.wearline.transforms.order.Batch;
import dev.wearline.transforms.order.Dispatcher;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.order.Sender;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;

/** Sends a log's entries to the lanes of one analysis. */
@Internal
public record LogSender(Dispatcher dispatcher, Consumer<Batch> output)
    implements Consumer<LogEntry> {
  public static Dispatcher dispatcher(int lanes) {
    return new Dispatcher(new Sender(LogEntry.SENDER, 0, 1), lanes);
  }

  /** An entry whose time has been closed is delivered at the earliest time that has not. */
  @Override
  public void accept(LogEntry entry) {
    byte[] bytes = LogEntry.CODEC.toBytes(entry);
    if (entry instanceof LogEntry.Event event) {
      send(Lanes.of(event.asset(), dispatcher.lanes()), event.time(), bytes);
    } else if (entry instanceof LogEntry.Registration row) {
      send(Lanes.of(row.asset(), dispatcher.lanes()), LogEntry.BEFORE_ALL, bytes);
    } else if (entry instanceof LogEntry.Activity activity) {
      send(0, activity.time(), bytes);
    } else {
      IntStream.range(0, dispatcher.lanes())
          .forEach(lane -> send(lane, LogEntry.BEFORE_ALL, bytes));
    }
  }

  private void send(int lane, long time, byte[] bytes) {
    dispatcher.send(lane, Math.max(time, dispatcher.watermark()), bytes, output);
  }
}
