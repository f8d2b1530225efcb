package dev.wearline.cli;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.anomaly.DetectorSettings;
import dev.wearline.results.KeptRows;
import dev.wearline.run.Job;
import dev.wearline.terminal.AlertDisplay;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline anomalies}. */
@Command(
    name = "anomalies",
    description = "What is odd: a score and a flag for every reading of every asset and measure.",
    footer = {
      "  wearline anomalies --input=testdata/series --output=out/anomalies",
      "  wearline anomalies --input=testdata/disks --detector=growth --flagsOnly --output=out/wear --runner=flink"
    })
final class AnomaliesCommand extends JobCommand {
  private static final Pattern DISK_TEMPERATURE = Pattern.compile("smart_19[04]_raw|s19[04]_.*");
  private static final Pattern COMMAND_TIMEOUTS = Pattern.compile("smart_188_raw|s188_.*");
  private static final double DISK_DEGREES = 5;

  @Option(
      names = "--detector",
      paramLabel = "spike|novelty|growth|ratio",
      description = "Default: spike.")
  private String detector = "spike";

  @Option(
      names = "--threshold",
      paramLabel = "SCORE",
      description =
          "Higher scores are flagged. Default: 5 for spike, 41 for novelty, 0.5 for growth, 2.6 for ratio.")
  private @Nullable Double threshold;

  @Option(
      names = "--minDeviation",
      paramLabel = "MOVE",
      description = "Smaller moves are never flagged. Default: 0; 5 for Backblaze temperatures.")
  private @Nullable Double minDeviation;

  @Option(
      names = "--flagsOnly",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Write only the flagged rows.")
  private boolean flagsOnly;

  @Override
  ReadOptions needed(ReadOptions options) {
    return (kind() == DetectorKind.GROWTH ? options.withWearCounters() : options)
        .withoutRoles(Set.of(Role.COHORT, Role.GROUP, Role.AGE, Role.FAILURE, Role.FAILURE_AGE))
        .withRunToFailure(false);
  }

  @Override
  Job job(InputRoles taken) {
    if (taken.measures().isEmpty()) {
      throw new InputException(
          "the input has no numeric column to score; name one with --measures");
    }
    DetectorSettings detectors = kind().defaults();
    if (threshold != null) {
      detectors = detectors.withThreshold(threshold);
    }
    detectors = detectors.withMinDeviation(minDeviation == null ? 0 : minDeviation);
    FlagAnomalies analysis = FlagAnomalies.using(detectors).withFlagsOnly(flagsOnly);
    for (String measure :
        taken.layout() == Layout.BACKBLAZE ? taken.measures() : List.<String>of()) {
      if (minDeviation == null && DISK_TEMPERATURE.matcher(measure).matches()) {
        analysis = analysis.withDetector(measure, detectors.withMinDeviation(DISK_DEGREES));
      } else if (kind() == DetectorKind.GROWTH && COMMAND_TIMEOUTS.matcher(measure).matches()) {
        analysis = analysis.withDetector(measure, detectors.withPackedCounters());
      }
    }
    List<Table> tables = new ArrayList<>(List.of(AnomalyTables.FLAGS, Alerts.TABLE));
    if (taken.has(Role.LABEL)) {
      tables.add(AnomalyTables.METRICS);
    }
    return new Job(
        stream.forgetAfter().map(analysis::withForgetAfter).orElse(analysis),
        tables,
        List.of(Alerts.TABLE, AnomalyTables.METRICS),
        List.of(AnomalyTables.FLAGGED));
  }

  @Override
  List<String> warnings(InputRoles taken, Counts counts) {
    return List.of();
  }

  @Override
  void show(KeptRows results, Counts counts, Terminal terminal) throws IOException {
    terminal.say("");
    terminal.say("Flagged " + Terminal.count(counts.get(AnomalyTables.FLAGGED), "value") + ".");
    AlertDisplay.show(results, counts, terminal);
    terminal.table(
        "Flags against labels",
        results.first(AnomalyTables.METRICS, 1),
        "tp",
        "fp",
        "fn",
        "tn",
        "accuracy",
        "precision",
        "recall",
        "f1");
  }

  private DetectorKind kind() {
    return Choices.pick("detector", detector, DetectorKind.values());
  }
}
