package dev.wearline.cli;

import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.results.KeptRows;
import dev.wearline.run.Job;
import dev.wearline.terminal.AlertDisplay;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.predict.Predict;
import dev.wearline.transforms.predict.PredictionTables;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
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
final class PredictCommand extends JobCommand {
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
          "The probability that raises an alert. Default: 0.5, or 0.7 for a Weibull model.")
  private @Nullable Double warnAbove;

  @Option(
      names = "--warnBelow",
      paramLabel = "AGE",
      description = "The remaining life that raises an alert. Default: 24%% of the model's cap.")
  private @Nullable Double warnBelow;

  private @Nullable Model model;

  @Override
  ReadOptions needed(ReadOptions options) {
    if (options.measures().isPresent()) {
      throw new IllegalArgumentException("measures cannot be chosen here; the model names its own");
    }
    return options.forModel(model());
  }

  @Override
  Map<String, String> dependsOn() {
    return Map.of(
        "the model's checksum", UUID.nameUUIDFromBytes(ModelFiles.toBytes(model())).toString());
  }

  @Override
  Job job(InputRoles taken) {
    for (String input : model().inputs()) {
      if (ColumnNames.indexOf(input, taken.measures()) < 0) {
        throw new InputException("the input has no column " + input + ", which the model needs");
      }
    }
    String age = model().training().roles().get(Role.AGE.option());
    if (age != null && !taken.has(Role.AGE) && !(model() instanceof LogisticModel)) {
      throw new InputException(
          "the model took its ages from column "
              + age
              + ", which the input lacks; name the age with --age");
    }
    Predict analysis = Predict.with(model());
    analysis = warnAbove == null ? analysis : analysis.withWarnAbove(warnAbove);
    analysis = warnBelow == null ? analysis : analysis.withWarnBelow(warnBelow);
    return new Job(
        stream.forgetAfter().map(analysis::withForgetAfter).orElse(analysis),
        analysis.tables(),
        List.of(Alerts.TABLE),
        List.of(PredictionTables.UNSCORED, PredictionTables.UNKNOWN_CATEGORIES));
  }

  @Override
  List<String> warnings(InputRoles taken, Counts counts) {
    Map<String, String> remarks =
        new TreeMap<>(
            Map.of(
                PredictionTables.UNSCORED,
                model() instanceof WeibullModel
                    ? " had no age, or a cohort without a fit, and got no prediction"
                    : " had no value for any feature, and got no prediction",
                PredictionTables.UNKNOWN_CATEGORIES,
                " had a category that training did not see, which counts as an average one"));
    return remarks.keySet().stream()
        .filter(name -> counts.get(name) > 0)
        .map(name -> Terminal.count(counts.get(name), "row") + remarks.get(name))
        .toList();
  }

  @Override
  void show(KeptRows results, Counts counts, Terminal terminal) throws IOException {
    AlertDisplay.show(results, counts, terminal);
  }

  private Model model() {
    if (model == null) {
      model = ModelFiles.read(Location.of(modelFile));
    }
    return model;
  }
}
