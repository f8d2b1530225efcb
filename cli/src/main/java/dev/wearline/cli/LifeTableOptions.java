package dev.wearline.cli;

import dev.wearline.transforms.decode.DateColumn;
import dev.wearline.transforms.decode.LifeDates;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.TimeOptions;
import dev.wearline.transforms.time.Micros;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which columns of a life table mean what. */
final class LifeTableOptions {
  private static final Map<String, Double> UNITS =
      Map.of("hours", 1.0 * Micros.HOUR, "days", 1.0 * Micros.DAY, "years", 365.25 * Micros.DAY);

  @Option(
      names = "--entry",
      paramLabel = "COLUMN",
      description = "The age at which the life was first seen. Default: 0.")
  private @Nullable String entry;

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      description = "How many lives the row stands for. Default: 1.")
  private @Nullable String count;

  @Option(
      names = "--lastGood",
      paramLabel = "COLUMN",
      description =
          "For inspections: it failed after this age and by --age. 0 is left censoring; with no age, it still runs.")
  private @Nullable String lastGood;

  @Option(
      names = "--asset",
      paramLabel = "COLUMN",
      description = "Names the life on the watchlist. Default: its line.")
  private @Nullable String asset;

  @Option(
      names = "--retired",
      paramLabel = "COLUMN",
      description = "Marks lives that are out of service: censored, and not running.")
  private @Nullable String retired;

  @Option(
      names = "--start",
      paramLabel = "COLUMN",
      description = "The date on which the life began; with --end, in place of --age.")
  private @Nullable String start;

  @Option(
      names = "--end",
      paramLabel = "COLUMN",
      description = "The date of the failure or retirement; empty if the life still runs.")
  private @Nullable String end;

  @Option(
      names = "--asOf",
      paramLabel = "TIME",
      description =
          "Until when lives without an end have run. Default: the latest date in the table.")
  private @Nullable String asOf;

  @Option(
      names = "--ageUnit",
      paramLabel = "hours|days|years",
      description = "Of ages from dates. Default: hours.")
  private String ageUnit = "hours";

  @Mixin private final TimeOptions times = new TimeOptions();

  ReadOptions addTo(ReadOptions base) {
    ReadOptions options = times.addTo(base);
    options = InputOptions.withColumn(options, Role.ENTRY, entry);
    options = InputOptions.withColumn(options, Role.COUNT, count);
    options = InputOptions.withColumn(options, Role.LAST_GOOD, lastGood);
    options = InputOptions.withColumn(options, Role.ASSET, asset);
    options = InputOptions.withColumn(options, Role.RETIRED, retired);
    options = InputOptions.withColumn(options, Role.START, start);
    return InputOptions.withColumn(options, Role.END, end);
  }

  LifeDates dates() {
    return new LifeDates(
        asOf == null
            ? DateColumn.NONE
            : Micros.of(TimeParser.parseOption("asOf", asOf, times.zone())),
        Choices.pick("ageUnit", ageUnit, UNITS));
  }

  IdleOptions idle() {
    return new IdleOptions()
        .addIf(
            start == null,
            "it is for ages from --start and --end",
            "asOf",
            "ageUnit",
            "timeFormat");
  }
}
