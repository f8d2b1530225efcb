package dev.wearline.transforms.anomaly;

import dev.wearline.models.anomaly.Confusion;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.order.Flow.Nothing;
import dev.wearline.transforms.order.Operator;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.table.Row;
import java.util.ArrayList;
import java.util.List;

/**
 * Adds up the lanes' flags against labels, and writes the metrics if there was a label. At the end
 * of the input it also knows the fleet's last time, and so which assets had fallen silent.
 */
final class MetricsOperator implements Operator<LaneTotals, Nothing> {
  private final long silentAfter;
  private final List<LastReading> lastReadings = new ArrayList<>();
  private Confusion sum = Confusion.EMPTY;
  private boolean isFinal;

  record Factory(long silentAfter) implements Operator.Factory<LaneTotals, Nothing> {
    @Override
    public MetricsOperator start() {
      return new MetricsOperator(silentAfter);
    }

    @Override
    public MetricsOperator unpack(Unpacker in, int version) {
      return start();
    }
  }

  private MetricsOperator(long silentAfter) {
    this.silentAfter = silentAfter;
  }

  @Override
  public void add(long time, LaneTotals part, Outbox<Nothing> out) {
    sum = sum.plus(part.confusion());
    lastReadings.addAll(part.lastReadings());
    isFinal = time == AT_THE_END;
  }

  @Override
  public void advance(long time, Outbox<Nothing> out) {
    finish(out);
  }

  @Override
  public void finish(Outbox<Nothing> out) {
    if (sum.total() > 0) {
      out.row(
          Row.of(
              AnomalyTables.METRICS,
              sum.truePositives(),
              sum.falsePositives(),
              sum.falseNegatives(),
              sum.trueNegatives(),
              sum.accuracy(),
              sum.precision(),
              sum.recall(),
              sum.f1(),
              isFinal));
    }
    sum = Confusion.EMPTY;
    if (!lastReadings.isEmpty()) {
      long end = LastReading.endOf(lastReadings);
      lastReadings.stream()
          .filter(last -> last.mayFallSilent() && end - last.heardAt() >= silentAfter)
          .forEach(
              last ->
                  out.row(
                      LastReading.alert(last.asset(), last.time(), last.position(), silentAfter)));
      lastReadings.clear();
    }
  }

  @Override
  public void pack(Packer out) {
    // There is nothing to save. An operator is saved only after it has advanced, which empties
    // this one.
  }
}
