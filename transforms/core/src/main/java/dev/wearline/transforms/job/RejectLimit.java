package dev.wearline.transforms.job;

import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import picocli.CommandLine.Option;

/** The share of bad rows that a run puts up with. */
@Internal
public final class RejectLimit {
  @Option(
      names = "--maxRejects",
      paramLabel = "SHARE",
      description = "Exit with 3 above this share of bad rows. Default: 0.1.")
  private double maxRejects = 0.1;

  public void check() {
    if (!(maxRejects >= 0 && maxRejects <= 1)) {
      throw new IllegalArgumentException(
          "maxRejects is " + maxRejects + ", but must be a share from 0 to 1");
    }
  }

  public boolean allows(Counts counts) {
    return share(counts) <= maxRejects
        && (maxRejects == 1 || !QualityWarnings.failuresAreUnknown(counts));
  }

  /** What to tell a user whose run has too many bad rows. */
  public String complaint(Counts counts) {
    if (share(counts) <= maxRejects) {
      return "some marks of failure were not understood, and none meant a failure; pass --failureValues, or --maxRejects=1 if there is none.";
    }
    return String.format(
        Locale.ROOT,
        "%.1f%% of the %s were rejected, more than --maxRejects=%s; mend them, or raise it.",
        100 * share(counts),
        worst(counts).of,
        Alerts.readable(maxRejects));
  }

  private record Share(String of, double value) {}

  private static double share(Counts counts) {
    return worst(counts).value;
  }

  private static Share worst(Counts counts) {
    boolean isWeighed =
        counts.get(Counts.WEIGHT_READ) > 0
            && counts.get(Counts.WEIGHT_READ) != counts.get(Counts.ROWS_READ);
    // Among many readings, a log that is mostly bad would not show.
    return Stream.of(
            isWeighed
                ? share("lives", Counts.WEIGHT_REJECTED, Counts.WEIGHT_READ, counts)
                : share("rows", Counts.ROWS_REJECTED, Counts.ROWS_READ, counts),
            share("events", LogCounts.EVENTS_REJECTED, LogCounts.EVENTS_READ, counts),
            share("register's rows", LogCounts.REGISTER_REJECTED, LogCounts.REGISTER_READ, counts))
        .max(Comparator.comparingDouble(Share::value))
        .orElseThrow();
  }

  private static Share share(String of, String rejected, String read, Counts counts) {
    return new Share(of, (double) counts.get(rejected) / Math.max(1, counts.get(read)));
  }
}
