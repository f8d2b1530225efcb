package dev.wearline.transforms.anomaly;

import dev.wearline.models.anomaly.Confusion;
import dev.wearline.models.binary.Codec;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/** What a lane of detectors tells the last stage. The last readings come only at the end. */
@Internal
public record LaneTotals(Confusion confusion, List<LastReading> lastReadings) {
  /** In format 1 an item ends after the confusion matrix. */
  public static final Codec<LaneTotals> CODEC =
      Codec.of(
          (totals, out) -> {
            totals.confusion.pack(out);
            out.putAll(totals.lastReadings, LastReading::pack);
          },
          in ->
              new LaneTotals(
                  Confusion.unpack(in), in.hasMore() ? in.getAll(LastReading::unpack) : List.of()));
}
