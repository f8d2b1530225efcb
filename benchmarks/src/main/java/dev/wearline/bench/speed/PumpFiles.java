package dev.wearline.bench.speed;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes the readings of {@link Pumps}. A row's values depend on its number alone. */
final class PumpFiles {
  private static final int PUMPS = 100;
  private static final int SITES = 5;
  private static final int SENSORS = 40;
  private static final long SECONDS_APART = 600;
  private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

  /** Steps of this prime visit every row once. */
  private static final long SCATTER = 2_654_435_761L;

  private PumpFiles() {}

  static void write(Path file, long rows, Fleet.Source form) throws IOException {
    long steps = rows / PUMPS;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(header(form));
      StringBuilder text = new StringBuilder();
      for (long i = 0; i < steps * PUMPS; i++) {
        long row =
            switch (form) {
              case BY_ASSET -> i % steps * PUMPS + i / steps;
              case SHUFFLED -> i * SCATTER % (steps * PUMPS);
              default -> i;
            };
        text.setLength(0);
        out.append(append(row, form, text));
      }
    }
  }

  private static String header(Fleet.Source form) {
    return switch (form) {
      case JSONL -> "";
      case LONG_FORM -> "time,pump,site,sensor,value\n";
      default ->
          IntStream.rangeClosed(1, SENSORS)
              .mapToObj(sensor -> ",s" + sensor)
              .collect(Collectors.joining("", "time,pump,site", "\n"));
    };
  }

  private static StringBuilder append(long row, Fleet.Source form, StringBuilder text) {
    Instant time = START.plusSeconds(row / PUMPS * SECONDS_APART);
    String pump = "P" + (row % PUMPS + 1);
    String site = "Site " + (row % SITES + 1);
    String start =
        form == Fleet.Source.JSONL
            ? "{\"time\":\"" + time + "\",\"pump\":\"" + pump + "\",\"site\":\"" + site + "\""
            : time + "," + pump + "," + site;
    SplittableRandom random = new SplittableRandom(row);
    text.append(form == Fleet.Source.LONG_FORM ? "" : start);
    for (int sensor = 1; sensor <= SENSORS; sensor++) {
      String value = value(sensor, random);
      switch (form) {
        case JSONL -> text.append(",\"s").append(sensor).append("\":").append(value);
        case LONG_FORM ->
            text.append(start).append(",s").append(sensor).append(',').append(value).append('\n');
        default -> text.append(',').append(value);
      }
    }
    return text.append(
        form == Fleet.Source.JSONL ? "}\n" : form == Fleet.Source.LONG_FORM ? "" : "\n");
  }

  /**
   * Most sensors have one to four decimals. Every tenth is worked out from others, and so has all
   * 17 digits; the last is small enough to have an exponent too.
   */
  private static String value(int sensor, SplittableRandom random) {
    double level = sensor == SENSORS ? 4e-5 : sensor * sensor;
    double value = level * (1 + 0.1 * random.nextGaussian());
    int decimals = 1 + sensor % 4;
    return sensor % 10 == 0
        ? Double.toString(value)
        : BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString();
  }
}
