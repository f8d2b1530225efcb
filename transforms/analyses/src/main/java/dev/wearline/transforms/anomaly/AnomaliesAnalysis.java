package dev.wearline.transforms.anomaly;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.anomaly.DetectorSettings;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.AlertDisplay;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.opinion.Witness;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.view.Histories;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Thinned;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;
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
@Internal
public final class AnomaliesAnalysis implements Analysis {
  private static final List<String> CHART_COLUMNS =
      List.of("position", "ts", "value", "flag", "label");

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

  @Option(
      names = "--silentAfter",
      paramLabel = "DURATION",
      description =
          "Raise an alert when the fleet's time is this far past an asset's last reading. Default: never.")
  private @Nullable String silentAfter;

  @Override
  public ReadOptions needed(ReadOptions options) {
    ReadOptions read = kind() == DetectorKind.GROWTH ? options.withWearCounters() : options;
    // An asset that has failed is expected to be silent.
    return silentAfter != null
        ? read.withoutRoles(Set.of(Role.COHORT, Role.GROUP))
        : read.withoutRoles(
                Set.of(Role.COHORT, Role.GROUP, Role.AGE, Role.FAILURE, Role.FAILURE_AGE))
            .withRunToFailure(false);
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    InputRoles roles = input.roles();
    // In long form, a tag may first come at any time.
    if (roles.measures().isEmpty() && !roles.has(Role.TAG)) {
      throw new InputException(
          "the input has no numeric column to score; name one with --measures");
    }
    DetectorSettings detectors = kind().defaults();
    if (threshold != null) {
      detectors = detectors.withThreshold(threshold);
    }
    detectors = detectors.withMinDeviation(minDeviation == null ? 0 : minDeviation);
    FlagAnomalies analysis = FlagAnomalies.using(detectors).withFlagsOnly(flagsOnly);
    for (String measure : roles.measures()) {
      Optional<Double> smallestMove = input.defaults().smallestMove(measure);
      if (minDeviation == null && smallestMove.isPresent()) {
        analysis = analysis.withDetector(measure, detectors.withMinDeviation(smallestMove.get()));
      } else if (kind() == DetectorKind.GROWTH && input.defaults().isPacked(measure)) {
        analysis = analysis.withDetector(measure, detectors.withPackedCounters());
      }
    }
    if (silentAfter != null) {
      analysis = analysis.withSilentAfter(Durations.parse("silentAfter", silentAfter));
    }
    List<Table> tables = new ArrayList<>(List.of(AnomalyTables.FLAGS, Alerts.TABLE));
    if (roles.has(Role.LABEL)) {
      tables.add(AnomalyTables.METRICS);
    }
    return new AnalysisPlan(
        input.forgetAfter().map(analysis::withForgetAfter).orElse(analysis)::stages,
        tables,
        List.of(Alerts.TABLE, AnomalyTables.METRICS),
        List.of(AnomalyTables.FLAGGED));
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    return roles.measures().isEmpty() && !flagsOnly && counts.rowsOf(AnomalyTables.FLAGS) == 0
        ? List.of("no tag gives a measure, so nothing is scored")
        : BlindSpots.warnings(counts);
  }

  @Override
  public boolean ordersByAsset() {
    return true;
  }

  @Override
  public Set<String> changeable() {
    return Set.of("threshold", "minDeviation", "flagsOnly", "silentAfter");
  }

  @Override
  public List<Table> tables() {
    return List.of(Alerts.TABLE, AnomalyTables.FLAGS, AnomalyTables.METRICS);
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return roles.measures().size() > 1
        ? new Proposal("{}  # It flags changes of load too, so health alone may serve better.", "")
        : Proposal.readyIf(!roles.measures().isEmpty(), "a numeric column to score");
  }

  @Override
  public Testimony testimony() {
    Witness flags =
        Witness.ofReadings(
            AnomalyTables.FLAGS.name(),
            "flag",
            flag -> Objects.equals(flag, true),
            row -> Opinion.of(Opinion.Sort.FLAG, row).scoring(Opinion.number(row, "score"), ""));
    return new Testimony(
        kind() == DetectorKind.GROWTH ? Testimony.Basis.ONE_MEASURE : Testimony.Basis.JUMPS,
        List.of(flags),
        silentAfter != null);
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    // Each stretch of a series keeps its highest, lowest, most flagged and labelled reading.
    List<Comparator<Row>> extremes =
        List.of(
            Values.by("value"),
            Comparator.comparingDouble(
                row -> row.get("value") instanceof Double value ? -value : -Double.MAX_VALUE),
            Values.by("flag").thenComparing(Values.by("score")),
            Values.by("label").thenComparing(Values.by("value")));
    return List.of(
        TableDigest.firstRows(AnomalyTables.METRICS, 1),
        new Histories(
            AnomalyTables.FLAGS,
            "series",
            CHART_COLUMNS,
            new Histories.Limits(100, 18_000, 100),
            priorities,
            () -> new Thinned("position", extremes)));
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    display.say("");
    display.say("Flagged " + Plurals.count(counts.get(AnomalyTables.FLAGGED), "value") + ".");
    AlertDisplay.show(results, counts, display);
    showMetrics(results, display);
  }

  public static void showMetrics(KeptRows results, Display display) throws IOException {
    display.table(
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
