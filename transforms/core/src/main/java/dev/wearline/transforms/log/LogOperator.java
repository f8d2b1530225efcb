package dev.wearline.transforms.log;

import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/** An operator that takes the log's entries beside its own items. */
@Internal
public interface LogOperator<InT, OutT> extends Operator<InT, OutT> {
  /**
   * Takes all entries of one time, events last and in their order. Its own items up to that time
   * have been added.
   */
  void takeEntries(long time, List<LogEntry> entries, Outbox<OutT> out);

  /** Makes the operators of one stage. */
  interface Factory<InT, OutT> extends Operator.Factory<InT, OutT> {
    @Override
    LogOperator<InT, OutT> start();

    @Override
    LogOperator<InT, OutT> unpack(Unpacker in, int version);
  }
}
