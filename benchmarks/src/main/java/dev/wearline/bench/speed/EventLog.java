package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import dev.wearline.models.life.Weibull;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;

/** Times {@code life} on a log of a million events against as many readings, in a heap of 1 GB. */
record EventLog(Path folder) {
  private static final int ROWS = 1_000_000;
  private static final int DAYS_OF_READINGS = 50;
  private static final long MINUTES_OF_EVENTS = 7 * 365 * 24 * 60;
  private static final List<String> PARTS = List.of("seal", "bearing", "motor", "valve");
  private static final Weibull LIFE = new Weibull(6000, 2, 0);
  private static final Instant START = Instant.parse("2015-01-01T00:00:00Z");

  void print(List<String> runners, int repeats) throws IOException {
    writeEvents(new SplittableRandom(1));
    writeReadings(new SplittableRandom(2));
    for (String runner : runners) {
      double[] readings = new double[repeats];
      double[] events = new double[repeats];
      for (int repeat = 0; repeat < repeats; repeat++) {
        readings[repeat] =
            time(
                runner,
                "readings: {input: readings.csv, asset: machine, time: at, age: hours, failure: broke}");
        events[repeat] =
            time(
                runner,
                "events: {input: events.csv, asset: machine, time: at, component: part, kind: {column: type, failure: F, replacement: R}}");
      }
      Product.say(
          "%s: readings %.1f s, events %.1f s, ratio %.2f (goal 2)",
          runner,
          Measured.median(readings),
          Measured.median(events),
          Measured.median(events) / Measured.median(readings));
    }
  }

  private double time(String runner, String source) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("log.yaml"), source + "\nanalyses: {life: {}}\noutput: results/log\n");
    ProcessBuilder process =
        new ProcessBuilder(Product.command("run", file, "--runner=" + runner, "--overwrite"));
    process.environment().put("WEARLINE_JAVA_OPTS", "-Xmx1g");
    return Measured.of(process).seconds();
  }

  /** Events are timed to the minute over seven years, and a part is replaced at 7,000 hours. */
  private void writeEvents(SplittableRandom random) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve("events.csv"))) {
      out.write("machine,at,part,type\n");
      int part = 0;
      long minute = 0;
      for (int rows = 0; rows < ROWS; ) {
        double life = LIFE.quantile(random.nextDouble());
        minute += (long) (60 * Math.min(life, 7000));
        if (minute > MINUTES_OF_EVENTS) {
          part++;
          minute = 0;
        } else {
          out.write(
              "M"
                  + part / PARTS.size()
                  + ","
                  + START.plusSeconds(60 * minute)
                  + ","
                  + PARTS.get(part % PARTS.size())
                  + (life < 7000 ? ",F\n" : ",R\n"));
          rows++;
        }
      }
    }
  }

  /** Readings are daily, of machines of any age, whose counters start over after a failure. */
  private void writeReadings(SplittableRandom random) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve("readings.csv"))) {
      out.write("machine,at,hours,broke\n");
      for (int machine = 0; machine < ROWS / DAYS_OF_READINGS; machine++) {
        int age = random.nextInt(6000);
        for (int day = 0; day < DAYS_OF_READINGS; day++) {
          boolean fails = random.nextDouble() < LIFE.failureProbabilityWithin(age, 24);
          out.write(
              "M"
                  + machine
                  + ","
                  + START.plus(Duration.ofDays(day))
                  + ","
                  + age
                  + (fails ? ",1\n" : ",0\n"));
          age = fails ? 24 : age + 24;
        }
      }
    }
  }
}
