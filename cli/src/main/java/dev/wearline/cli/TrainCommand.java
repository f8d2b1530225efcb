package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.learning.LogisticTrainer;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.RemainingLifeTrainer;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Conclusion;
import dev.wearline.run.HeldRows;
import dev.wearline.run.Outputs;
import dev.wearline.run.RoleList;
import dev.wearline.run.Uptime;
import dev.wearline.terminal.ModelDisplay;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.LayoutDefaults;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.FeatureSurvey;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.FileSource;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.RoleOptions;
import dev.wearline.transforms.predict.ModelFiles;
import dev.wearline.transforms.predict.TrainingSets;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline train}, which needs no engine. */
@Command(
    name = "train",
    description =
        "Learns failure or remaining life from sensors, and saves a model for predict and serve.",
    footer = {
      "  wearline train --task=failure --input=testdata/brakes.csv --label=worn --model=models/brakes.json",
      "  wearline train --task=rul --input=testdata/engines --model=models/engines.json"
    })
final class TrainCommand implements Callable<Integer> {

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final RoleOptions roles = new RoleOptions();
  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--task",
      required = true,
      paramLabel = "failure|rul",
      description = "A probability for --label, or the remaining life.")
  private String task = "";

  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      description = "Where to save it, as JSON.")
  private String modelFile = "";

  @Option(
      names = "--features",
      split = ",",
      paramLabel = "COLUMN",
      description = "Default: the layout's measures, else every column without a role.")
  private List<String> features = List.of();

  @Option(
      names = "--categories",
      split = ",",
      paramLabel = "COLUMN",
      description = "For failure: features whose numbers stand for categories.")
  private List<String> categories = List.of();

  @Option(
      names = "--l2",
      paramLabel = "PENALTY",
      description = "For failure: the penalty on standardised weights. Default: 0.1.")
  private double l2 = LogisticTrainer.USUAL_L2;

  @Option(
      names = "--classWeight",
      paramLabel = "N|balanced",
      description = "For failure: how many other rows a failure counts for. Default: 1.")
  private String classWeight = "1";

  @Option(
      names = "--settings",
      split = ",",
      paramLabel = "COLUMN",
      description = "For rul: the columns that set the operating regime. Known for C-MAPSS.")
  private @Nullable List<String> settings;

  @Option(
      names = "--rulCap",
      paramLabel = "AGE",
      description =
          "For rul: the longest life to tell. Default: 125 for C-MAPSS, else 60%% of the median life.")
  private double rulCap = Double.NaN;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same file. Default: 1.")
  private long seed = 1;

  /** The columns to read, and what to do with their readings. */
  private record Lesson(ReadOptions options, List<String> notes, Learner learner) {}

  private interface Learner {
    Model learn(List<Reading> readings, Map<String, String> columns, Counts counts);
  }

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    boolean isLife = Choices.pick("task", task, Map.of("failure", false, "rul", true));
    refuse(
        isLife
            ? List.of("--l2", "--classWeight", "--categories")
            : List.of("--settings", "--rulCap", "--runToFailure"));
    ModelFiles.checkWritable(Location.of(modelFile));
    ReadOptions given = roles.addTo(input.readOptions()).withMeasuresNamedBy("--features=");
    List<String> named =
        (features.isEmpty() ? given.measures().orElse(List.of()) : features)
            .stream().map(String::strip).toList();
    InputRoles usual = FilePlan.of(input.inputs, given.withRunToFailure(false)).roles();
    Lesson lesson = isLife ? remainingLife(given, named, usual) : failure(given, named, usual);
    FilePlan plan = FilePlan.of(input.inputs, lesson.options).requireClear();
    try (Outputs outputs =
        Outputs.open(output, kafka, List.of(), plan.files(), Outputs.Mode.WHOLE)) {
      Map<String, Object> taken = RoleList.of(plan.roles(), FileSource.STAND_INS);
      IdleOptions idle =
          new IdleOptions()
              .addIf(
                  true,
                  "train does not use it",
                  isLife ? new String[] {"group", "label"} : new String[] {"group", "failureAge"})
              .addIf(!features.isEmpty(), "--features names the columns", "measures")
              .and(plan.idleOptions())
              .and(output.idle(input.inputs));
      List<String> notes =
          Stream.of(terminal.notesOn(idle), plan.notes(), lesson.notes)
              .flatMap(List::stream)
              .toList();
      terminal.status("Roles: " + RoleList.describe(taken));
      terminal.notes(notes);
      HeldRows rows = new HeldRows();
      List<Reading> readings = plan.rows().readAll(rows.buffer);
      if (output.limit.allows(rows.counts)) {
        Model model =
            lesson.learner.learn(readings, Role.byOption(plan.roles().columns()), rows.counts);
        ModelFiles.write(model, Location.of(modelFile));
        ModelDisplay.show(model, terminal);
        terminal.say("Saved the model to " + modelFile);
      } else {
        readings.forEach(reading -> reading.count(Counts.ROWS_FILTERED, rows.counts::add));
        terminal.status("No model is saved, since too many rows are bad.");
      }
      RunSummary summary =
          new RunSummary(
              Wearline.version(),
              "train",
              "none",
              plan.roles().layout().label(),
              taken,
              rows.counts,
              List.of(),
              rows.withWarnings(notes, terminal),
              Uptime.seconds(),
              true);
      rows.commit(outputs, summary);
      return Wearline.status(
          Conclusion.show(
              summary,
              Conclusion.firstRejects(rows.kept()),
              output.shown(),
              output.limit,
              terminal));
    }
  }

  private Lesson failure(ReadOptions given, List<String> named, InputRoles usual) {
    LogisticTrainer trainer = new LogisticTrainer(l2, failureWeight(), seed);
    String label = usual.columns().getOrDefault(Role.LABEL, usual.columns().get(Role.FAILURE));
    if (label == null) {
      throw new InputException("say which column marks the failures, with --label=COLUMN");
    }
    if (ColumnNames.indexOf(label, named) >= 0) {
      throw new InputException("--features names the label " + label + "; leave it out");
    }
    ReadOptions options =
        given
            .withColumn(Role.LABEL, label)
            .withoutRoles(Set.of(Role.GROUP, Role.FAILURE, Role.FAILURE_AGE));
    FeatureSurvey survey = survey(options, named);
    return new Lesson(
        options.withMeasures(survey.features()).withCategories(survey.categories()),
        survey.notes(),
        (readings, columns, counts) ->
            trainer.train(
                TrainingSets.examples(readings, survey.features(), survey.categories(), counts),
                columns));
  }

  private Lesson remainingLife(ReadOptions given, List<String> named, InputRoles usual) {
    if (!given.runToFailure() && !usual.marksFailures()) {
      throw new InputException(
          "nothing marks a failure; pass --runToFailure, --failure or --failureAge");
    }
    LayoutDefaults defaults = LayoutDefaults.of(usual.layout());
    ReadOptions options = given.withoutRoles(Set.of(Role.GROUP, Role.LABEL));
    FeatureSurvey survey = survey(options, named);
    List<String> present =
        FilePlan.of(input.inputs, options.withRunToFailure(false)).rows().columns();
    List<String> regime =
        settings != null
            ? ColumnNames.rejoin(settings, present).stream()
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList()
            : defaults.regimeColumns().stream()
                .filter(name -> ColumnNames.indexOf(name, present) >= 0)
                .toList();
    List<String> sensors = new ArrayList<>();
    List<String> notes = new ArrayList<>(survey.notes());
    for (String name : survey.features()) {
      if (ColumnNames.indexOf(name, regime) < 0 && survey.categories().containsKey(name)) {
        notes.add("column " + name + " is text, so it is no sensor");
      } else if (ColumnNames.indexOf(name, regime) < 0) {
        sensors.add(name);
      }
    }
    if (sensors.isEmpty()) {
      throw new InputException(
          "the input has no numeric sensor; name some with --features, or use wearline life");
    }
    if (!usual.has(Role.AGE) && !usual.has(Role.TIME)) {
      notes.add(
          "with neither --age nor --time, each row of the input counts as a second, and ages are in hours");
    }
    RemainingLifeTrainer trainer =
        new RemainingLifeTrainer(
            regime,
            sensors,
            Double.isNaN(rulCap) ? defaults.longestLife().orElse(rulCap) : rulCap,
            seed);
    List<String> all = Stream.concat(regime.stream(), sensors.stream()).toList();
    return new Lesson(
        options.withMeasures(all).withMeasuresNamedBy("--settings="),
        notes,
        (readings, columns, counts) ->
            trainer.train(
                TrainingSets.lives(readings, all, usual.has(Role.TIME), counts), columns));
  }

  private FeatureSurvey survey(ReadOptions options, List<String> named) {
    FeatureSurvey survey = FeatureSurvey.of(input.inputs, options, named, categories);
    if (survey.features().isEmpty()) {
      throw new InputException("the input has no column to learn from; name some with --features");
    }
    return survey;
  }

  private double failureWeight() {
    try {
      return classWeight.equalsIgnoreCase("balanced")
          ? LogisticTrainer.BALANCED
          : Double.parseDouble(classWeight);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "classWeight is '" + classWeight + "', but must be balanced or a number", e);
    }
  }

  private void refuse(List<String> options) {
    for (String option : options) {
      if (requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option)) {
        throw new IllegalArgumentException(option + " does not apply to --task=" + task);
      }
    }
  }
}
