package dev.wearline.transforms.predict;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.AlertDisplay;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.Histories;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline predict}. */
@Command(
    name = "predict",
    description = "Scores every reading with a model from train, life or fit, and raises alerts.",
    footer = {
      "  wearline predict --model=engines.json --input=testdata/engines --output=out/predict",
      "  wearline predict --model=brakes.json --input=kafka://localhost:9092/trucks --output=out/live"
    })
@Internal
public final class PredictAnalysis implements Analysis {
  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "The model's file.")
  private String modelFile = "";

  @Option(
      names = "--warnAbove",
      paramLabel = "P",
      description =
          "The probability that raises an alert. Default: 0.5, a risk model's own, or 0.7 for the fits of lives.")
  private @Nullable Double warnAbove;

  @Option(
      names = "--warnBelow",
      paramLabel = "AGE",
      description = "The remaining life that raises an alert. Default: 24%% of the model's cap.")
  private @Nullable Double warnBelow;

  private @Nullable Model model;
  private boolean hasEvents;

  @Override
  public boolean ordersByAsset() {
    return true;
  }

  @Override
  public boolean readsLog() {
    return model != null && Renewal.holdsFor(model);
  }

  @Override
  public Set<String> changeable() {
    return Set.of("warnAbove", "warnBelow");
  }

  @Override
  public List<Table> tables() {
    return Stream.concat(ModelKinds.all().stream().map(ModelKind::table), Stream.of(Alerts.TABLE))
        .distinct()
        .toList();
  }

  @Override
  public void attach(Attachments attachments) {
    byte[] content =
        attachments.contentOf(
            "model", () -> ModelFiles.toBytes(ModelFiles.read(Location.of(modelFile))));
    try {
      model = ModelFiles.parse(new ByteArrayInputStream(content));
    } catch (IOException e) {
      throw new InputException(modelFile, e);
    }
  }

  @Override
  public boolean takesMeasures() {
    return false;
  }

  @Override
  public ReadOptions needed(ReadOptions options) {
    if (options.measures().isPresent()) {
      throw new IllegalArgumentException("measures cannot be chosen here; the model names its own");
    }
    return options.forModel(model());
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return new Proposal("{model: model.json}", "a model from wearline train");
  }

  @Override
  public Testimony testimony() {
    return PredictionOpinions.of(
        model(),
        Optional.ofNullable(warnAbove)
            .or(() -> Optional.ofNullable(warnBelow))
            .orElseGet(() -> ModelKinds.of(model()).usualThreshold(model())));
  }

  @Override
  public FailureSample trainedOn() {
    return ModelFiles.failuresOf(Location.of(modelFile));
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(Histories.ofForecasts(PredictionTables.FAILURE, priorities));
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    InputRoles roles = input.roles();
    for (String column : model().inputs()) {
      if (ColumnNames.indexOf(column, roles.measures()) < 0) {
        throw new InputException("the input has no column " + column + ", which the model needs");
      }
    }
    String age = model().training().roles().get(Role.AGE.option());
    if (age != null && !roles.has(Role.AGE) && ModelKinds.of(model()).needsAge()) {
      throw new InputException(
          "the model took its ages from column "
              + age
              + ", which the input lacks; name the age with --age");
    }
    if (ModelKinds.of(model()).needsClock(model()) && !roles.has(Role.TIME)) {
      throw new InputException(
          "the model looks ahead by the clock, but the input has no times; name them with --time");
    }
    hasEvents = input.log().filter(LogSettings::hasEvents).isPresent();
    Predict analysis = Predict.with(model()).withClock(roles.has(Role.TIME));
    analysis = warnAbove == null ? analysis : analysis.withWarnAbove(warnAbove);
    analysis = warnBelow == null ? analysis : analysis.withWarnBelow(warnBelow);
    Predict whole = input.forgetAfter().map(analysis::withForgetAfter).orElse(analysis);
    boolean hasLog = readsLog() && input.log().isPresent();
    return new AnalysisPlan(
        readings -> whole.stages(readings, hasLog),
        analysis.tables(),
        List.of(Alerts.TABLE),
        Stream.concat(
                Stream.of(
                    PredictionTables.UNSCORED,
                    PredictionTables.UNKNOWN_CATEGORIES,
                    PredictionTables.OLDER_THAN_LEARNED),
                CounterFaults.COUNTS.stream())
            .toList());
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    // The counts of a released checkpoint name no column.
    String columns = String.join(", ", counts.startingWith(PredictionTables.UNKNOWN_IN).keySet());
    Map<String, String> remarks =
        new TreeMap<>(
            Map.of(
                PredictionTables.UNSCORED,
                " had " + ModelKinds.of(model()).whyUnscored() + ", and got no prediction",
                PredictionTables.UNKNOWN_CATEGORIES,
                " had a category that training did not see, which counts as an average one"
                    + (columns.isEmpty() ? "" : " (in " + columns + ")"),
                PredictionTables.OLDER_THAN_LEARNED,
                " had a higher age than any that the model learned from, so their predictions are guesses"));
    List<String> ofModel = warningsOfModel(roles);
    counts
        .startingWith(PredictionTables.DOUBT)
        .forEach(
            (doubt, rows) ->
                ofModel.add(
                    Plurals.count(rows, "row")
                        + " had "
                        + doubt
                        + ", and the model leans on that input"));
    return Stream.concat(
            Stream.concat(ofModel.stream(), CounterFaults.warnings(counts).stream()),
            remarks.keySet().stream()
                .filter(name -> counts.get(name) > 0)
                .map(name -> Plurals.count(counts.get(name), "row") + remarks.get(name)))
        .toList();
  }

  private List<String> warningsOfModel(InputRoles roles) {
    ModelKind<Model> kind = ModelKinds.of(model());
    List<String> warnings =
        new ArrayList<>(kind.repeatsWarnings() ? model().training().warnings() : List.of());
    if (!hasEvents && !roles.marksFailures()) {
      if (Renewal.tookEvents(model())) {
        warnings.add(
            "the model was trained with a log of repairs, and without one it takes each asset for never repaired; run predict from the fleet file");
      }
      Renewal.marksOf(model())
          .filter(marks -> roles.has(Role.TAG))
          .ifPresent(
              marks ->
                  warnings.add(
                      "no failure starts a new life here, as in training; pass --"
                          + marks.getKey().option()
                          + "="
                          + marks.getValue()));
    }
    if (!hasEvents && !roles.has(Role.AGE) && kind.leansOnAge(model())) {
      warnings.add(
          "the model leans on the age, which counts from each asset's first reading here; if the input begins later than a life did, its risk may be far too low");
    }
    return warnings;
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    AlertDisplay.show(results, counts, display);
  }

  private Model model() {
    return requireNonNull(model);
  }
}
