package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code make bench}. */
@Command(
    name = "make bench ARGS=",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    showDefaultValues = true)
public final class Bench implements Callable<Integer> {
  private enum Part {
    JOBS,
    SENSORS,
    PLANT,
    LONG_FORM,
    LOG,
    LATENCY,
    POSTGRES,
    REPORT,
    SERVE,
    RISK,
    JMH
  }

  @Option(names = "--parts", split = ",", description = "${COMPLETION-CANDIDATES}")
  private List<Part> parts = List.of(Part.values());

  @Option(names = "--jobs", split = ",", description = "${COMPLETION-CANDIDATES}")
  private List<Trial.Job> jobs = List.of(Trial.Job.values());

  @Option(names = "--runners", split = ",", description = "${COMPLETION-CANDIDATES}")
  private List<Subject> subjects = List.of(Subject.values());

  @Option(names = "--sources", split = ",", description = "${COMPLETION-CANDIDATES}")
  private List<Fleet.Source> sources = List.of(Fleet.Source.values());

  @Option(names = "--cores", split = ",")
  private List<Integer> cores = List.of(1, 2);

  @Option(names = "--repeats")
  private int repeats = 3;

  @Option(names = "--assets", split = ",", description = "Each is run with the first of --days.")
  private List<Integer> assets = List.of(220_000);

  @Option(names = "--days", split = ",", description = "Each is run with the first of --assets.")
  private List<Integer> days = List.of(23);

  @Option(names = "--readings", split = ",", description = "The rows of the part SENSORS.")
  private List<Long> readings = List.of(2_000_000L);

  @Option(names = "--heap", description = "Of every JVM that is measured; or default.")
  private String heap = "2g";

  @Option(
      names = "--output",
      description = "For the figures, and for the inputs, which are kept for the next run.")
  private Path output = Path.of("out", "bench");

  @Option(
      names = "--publicData",
      description = "The folder of the public data. The Makefile gives WEARLINE_DATA.")
  private Path publicData = Path.of(".");

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Bench()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Files.createDirectories(output);
    try (LocalBroker broker = new LocalBroker(output)) {
      if (parts.contains(Part.JOBS)) {
        time(disks(broker), "speed");
      }
      if (parts.contains(Part.POSTGRES)) {
        new PostgresLoad(new Disks(assets.get(0), days.get(0), output, broker), output)
            .print(repeats);
      }
      if (parts.contains(Part.REPORT)) {
        new ReportSpeed(new Disks(assets.get(0), days.get(0), output, broker), output)
            .print(repeats);
      }
      if (parts.contains(Part.LATENCY)) {
        for (Subject runner : subjects.stream().filter(Subject::isAClusterRunner).toList()) {
          new Latency(broker, runner, output).print();
        }
      }
    }
    if (parts.contains(Part.SENSORS)) {
      time(readings.stream().map(rows -> new Pumps(rows, output)), "sensors");
    }
    if (parts.contains(Part.PLANT)) {
      new PlantSpeed(output).print(repeats);
    }
    if (parts.contains(Part.LONG_FORM)) {
      new LongForm(output).print(List.of("direct", "spark", "flink"), repeats);
    }
    if (parts.contains(Part.LOG)) {
      new EventLog(output).print(List.of("direct", "spark", "flink"), repeats);
    }
    if (parts.contains(Part.SERVE)) {
      ServeLoad.print(output);
    }
    if (parts.contains(Part.RISK)) {
      new RiskSpeed(publicData.resolve("data/backblaze-weekly"), output, heap).print();
    }
    if (parts.contains(Part.JMH)) {
      org.openjdk.jmh.Main.main(new String[0]);
    }
    return 0;
  }

  private Stream<Fleet> disks(LocalBroker broker) {
    return Stream.concat(
        assets.stream().map(count -> new Disks(count, days.get(0), output, broker)),
        days.stream().skip(1).map(count -> new Disks(assets.get(0), count, output, broker)));
  }

  /** Repeats are interleaved, so that a slow spell of the machine hits all subjects alike. */
  private void time(Stream<Fleet> fleets, String name) throws IOException {
    List<Trial> trials =
        fleets.flatMap(fleet -> Trial.all(fleet, sources, jobs, cores, subjects).stream()).toList();
    Referee referee = new Referee();
    Figures figures = new Figures();
    for (int repeat = 1; repeat <= repeats; repeat++) {
      for (Trial trial : trials) {
        Path results = output.resolve("results").resolve(trial.label().replace(' ', '-'));
        Measured startUp = trial.run(trial.fleet().tiny(), heap, results);
        Measured whole = trial.run(trial.fleet(), heap, results);
        referee.check(trial, results);
        Product.say("%d of %d, %s: %.1f s", repeat, repeats, trial.label(), whole.seconds());
        figures.add(trial, whole, startUp);
      }
    }
    if (!trials.isEmpty()) {
      figures.print();
      figures.writeCsv(output.resolve(name + ".csv"));
      Files.writeString(output.resolve(name + ".svg"), Chart.of(figures));
    }
  }
}
