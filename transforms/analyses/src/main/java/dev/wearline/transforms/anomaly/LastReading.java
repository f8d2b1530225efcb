package dev.wearline.transforms.anomaly;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Leaps;
import dev.wearline.transforms.time.Micros;
import java.util.Arrays;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * An asset's last reading, which the end of the input may show to be the start of a silence.
 *
 * @param heardAt the fleet's time at that reading; its own time, unless the asset's clock is wrong
 * @param steady whether it follows the asset's earlier readings without a leap
 * @param mayFallSilent false if the asset has failed, or its silence has raised an alert already
 */
@Internal
public record LastReading(
    String asset, long time, long position, long heardAt, boolean steady, boolean mayFallSilent) {
  static final String KIND = "silent";

  /** The score is always 1, since an alert must not depend on when the silence was noticed. */
  static Row alert(String asset, long time, long position, long silentAfter) {
    return Alerts.row(
        Micros.toInstant(time + silentAfter),
        asset,
        position,
        KIND,
        1,
        "No reading for " + Durations.exactly(silentAfter) + ", since " + Micros.toInstant(time));
  }

  /**
   * The fleet's time at the end of the input. That is the time of the last reading, unless that
   * leapt ahead of its own asset and of most others.
   */
  static long endOf(List<LastReading> all) {
    long[] times = all.stream().mapToLong(LastReading::heardAt).sorted().toArray();
    long trusted =
        all.stream()
            .filter(LastReading::steady)
            .mapToLong(LastReading::heardAt)
            .reduce(times[(times.length - 1) / 2], Math::max);
    return Arrays.stream(times)
        .filter(time -> time - trusted <= Leaps.SMALLEST)
        .max()
        .orElseThrow();
  }

  /** The same, but its silence raises no alert. */
  LastReading excused() {
    return new LastReading(asset, time, position, heardAt, steady, false);
  }

  void pack(Packer out) {
    out.putString(asset)
        .putLong(time)
        .putLong(position)
        .putLong(heardAt - time)
        .putBoolean(steady)
        .putBoolean(mayFallSilent);
  }

  static LastReading unpack(Unpacker in) {
    String asset = in.getString();
    long time = in.getLong();
    return new LastReading(
        asset, time, in.getLong(), time + in.getLong(), in.getBoolean(), in.getBoolean());
  }
}
