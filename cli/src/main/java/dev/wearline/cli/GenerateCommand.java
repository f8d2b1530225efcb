package dev.wearline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.wearline.replay.generate.CsvFiles;
import dev.wearline.replay.generate.DiskGenerator;
import dev.wearline.replay.generate.EngineGenerator;
import dev.wearline.replay.generate.Generator;
import dev.wearline.replay.generate.PlantGenerator;
import dev.wearline.replay.generate.SeriesGenerator;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Durations;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline generate}. */
@Command(
    name = "generate",
    description = "Makes up a fleet of any size, and writes the truth behind it to _truth.json.",
    footer = {
      "  wearline generate --kind=disks --assets=220000 --days=23 --output=fleet",
      "  wearline generate --kind=plant --output=plant && wearline run plant/_fleet.yaml",
      "  wearline generate --kind=series --seed=7 --output=sensor.csv"
    })
final class GenerateCommand implements Callable<Integer> {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(
              SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS, SerializationFeature.INDENT_OUTPUT);

  private enum Kind {
    DISKS,
    ENGINES,
    SERIES,
    PLANT
  }

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--kind",
      required = true,
      paramLabel = "disks|engines|series|plant",
      description = "What to make.")
  private String kind = "";

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description = "A folder, or one file that ends in .csv or .csv.gz.")
  private String output = "";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same files. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--assets",
      paramLabel = "N",
      description = "Default: 2000 disks, 100 engines, 1 series or 40 pumps.")
  private @Nullable Integer assets;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Default: 30 for disks, 730 for a plant.")
  private @Nullable Integer days;

  @Option(
      names = "--every",
      paramLabel = "DURATION",
      description = "The time between a plant's readings. Default: 6h.")
  private String every = "6h";

  @Option(
      names = "--offShare",
      paramLabel = "SHARE",
      description = "Of the time in which a plant's pumps stand still. Default: 0.1.")
  private double offShare = 0.1;

  @Option(
      names = "--regimes",
      paramLabel = "N",
      description = "The engines' operating regimes. Default: 1.")
  private int regimes = 1;

  @Option(
      names = "--faults",
      paramLabel = "N",
      description = "The kinds of fault that engines fail of. Default: 1.")
  private int faults = 1;

  @Option(
      names = "--inService",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Stop each engine at a random age, so that most still run.")
  private boolean inService;

  @Option(names = "--points", paramLabel = "N", description = "In each series. Default: 10000.")
  private int points = 10_000;

  @Option(
      names = "--overwrite",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Replace data that was generated there before.")
  private boolean overwrite;

  @Override
  public Integer call() throws IOException {
    Generator generator = generator();
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    terminal.notes(terminal.notesOn(optionsOfOtherKinds()));
    Location target = Location.of(output);
    CsvFiles files = new CsvFiles(target);
    files.truthFile().parent().requireWritable("output");
    clear(target, files);
    Map<String, Object> truth = new HashMap<>(Map.of("kind", kind, "seed", seed));
    try (files) {
      truth.putAll(generator.write(new SplittableRandom(seed), files));
    } finally {
      // Also after a failure, so that --overwrite knows which files are ours.
      if (!files.written().isEmpty()) {
        truth.put("files", files.written().stream().map(Location::name).toList());
        files.truthFile().replaceWith((JSON.writeValueAsString(truth) + "\n").getBytes(UTF_8));
      }
    }
    terminal.say(
        "Wrote "
            + Plurals.count(files.rows(), "row")
            + " of "
            + kind
            + " in "
            + Plurals.count(files.written().size(), "file")
            + " to "
            + output);
    return Wearline.DONE;
  }

  private Generator generator() {
    return switch (Choices.pick("kind", kind, Kind.values())) {
      case DISKS -> new DiskGenerator(assets(2000), days(30));
      case PLANT -> plant();
      case ENGINES ->
          new EngineGenerator(
              assets(100),
              Choices.atLeastOne("regimes", regimes),
              Choices.atLeastOne("faults", faults),
              inService);
      case SERIES -> new SeriesGenerator(assets(1), Choices.atLeastOne("points", points));
    };
  }

  private IdleOptions optionsOfOtherKinds() {
    Kind chosen = Choices.pick("kind", kind, Kind.values());
    return new IdleOptions()
        .addIf(
            chosen != Kind.DISKS && chosen != Kind.PLANT, "it is for --kind=disks or plant", "days")
        .addIf(chosen != Kind.PLANT, "it is for --kind=plant", "every", "offShare")
        .addIf(chosen != Kind.ENGINES, "it is for --kind=engines", "regimes", "faults", "inService")
        .addIf(chosen != Kind.SERIES, "it is for --kind=series", "points");
  }

  private Generator plant() {
    long minutes = Durations.parse("every", every).toMinutes();
    if (minutes < 1) {
      throw new IllegalArgumentException("every is " + every + ", but must be at least 1m");
    }
    if (!(offShare >= 0 && offShare < 1)) {
      throw new IllegalArgumentException(
          "offShare is " + offShare + ", but must be from 0 to under 1");
    }
    if (new CsvFiles(Location.of(output)).isSingleFile()) {
      throw new IllegalArgumentException(
          "output must be a folder, since a plant has several files");
    }
    return new PlantGenerator(assets(40), days(730), minutes, offShare);
  }

  private int days(int usual) {
    return Choices.atLeastOne("days", days == null ? usual : days);
  }

  private int assets(int usual) {
    return Choices.atLeastOne("assets", assets == null ? usual : assets);
  }

  /** Removes an earlier generation on request, and refuses to mix with or replace anything else. */
  private void clear(Location target, CsvFiles files) throws IOException {
    Location truth = files.truthFile();
    Set<Location> ours = new HashSet<>(Set.of(truth));
    if (truth.exists()) {
      if (!overwrite) {
        throw new IllegalArgumentException(
            "output " + output + " already holds generated data; pass --overwrite to replace it");
      }
      JSON.readTree(truth.readAll())
          .path("files")
          .forEach(name -> ours.add(truth.parent().child(name.asText())));
    }
    List<Location> present = target.exists() ? List.of(target) : List.of();
    if (!files.isSingleFile() && target.isFolder()) {
      present = target.list().stream().filter(entry -> entry.name().endsWith(".csv")).toList();
    }
    if (!ours.containsAll(present)) {
      throw new IllegalArgumentException(
          "output " + output + " holds data that was not generated; name a new place");
    }
    for (Location file : present) {
      file.delete();
    }
  }
}
