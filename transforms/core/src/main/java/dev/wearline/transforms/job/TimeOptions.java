package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.ReadOptions;
import java.time.DateTimeException;
import java.time.ZoneId;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how times are written. */
@Internal
public final class TimeOptions {
  @Option(
      names = "--timeZone",
      order = 90,
      paramLabel = "ZONE",
      description = "For times that name none, as in Europe/Rome. Default: UTC.")
  private String timeZone = "UTC";

  @Option(
      names = "--timeFormat",
      order = 90,
      paramLabel = "PATTERN",
      description = "As in 'dd/MM/yyyy HH:mm'; or epochSeconds, epochMillis, excel.")
  private @Nullable String timeFormat;

  public ReadOptions addTo(ReadOptions base) {
    ReadOptions options = base.withTimeZone(zone());
    return timeFormat == null ? options : options.withTimeFormat(timeFormat);
  }

  public ZoneId zone() {
    try {
      return ZoneId.of(timeZone);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          "timeZone is '" + timeZone + "', but must be like Europe/Rome or +02:00", e);
    }
  }
}
