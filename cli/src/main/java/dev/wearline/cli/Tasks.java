package dev.wearline.cli;

import dev.wearline.models.learning.FleetHistory;
import dev.wearline.models.learning.Horizon;
import dev.wearline.models.learning.LogisticTrainer;
import dev.wearline.models.learning.RemainingLifeTrainer;
import dev.wearline.models.learning.RiskTrainer;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.LayoutDefaults;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.FeatureSurvey;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.ReadingOptions;
import dev.wearline.transforms.reading.ReadingsByAsset;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.train.ExampleSample;
import dev.wearline.transforms.train.LifeCutter;
import dev.wearline.transforms.train.SpilledHistory;
import dev.wearline.transforms.train.TrainingLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** For each task of {@code train}, works out which columns to read and how to learn from them. */
final class Tasks {
  private final TrainOptions learning;
  private final List<String> inputs;
  private final TrainingLog log;
  private final ReadOptions given;
  private final List<String> named;
  private final InputRoles usual;

  record Lesson(ReadOptions options, List<String> notes, Learner learner) {}

  /** The readings, which a learner counts as filtered, and where to tell of its work. */
  record Material(
      ReadingsByAsset readings,
      InputRoles roles,
      Counts counts,
      SpilledHistory.Progress progress,
      Consumer<String> warn) {}

  interface Learner {
    FleetHistory.Learned<?> learn(Material material) throws IOException;
  }

  Tasks(TrainOptions learning, ReadingOptions reading, TrainingLog log) {
    this.learning = learning;
    this.log = log;
    inputs = reading.input.inputs;
    given = reading.roles.addTo(reading.input.readOptions()).withMeasuresNamedBy("--features=");
    named =
        (learning.features.isEmpty() ? given.measures().orElse(List.of()) : learning.features)
            .stream().map(String::strip).toList();
    usual = FilePlan.of(inputs, given.withRunToFailure(false)).roles();
  }

  Lesson chosen() {
    return switch (learning.task()) {
      case RISK -> risk();
      case FAILURE -> failure();
      case RUL -> remainingLife();
    };
  }

  private Lesson failure() {
    LogisticTrainer trainer =
        new LogisticTrainer(learning.l2, learning.failureWeight(), learning.seed);
    String label = usual.columns().getOrDefault(Role.LABEL, usual.columns().get(Role.FAILURE));
    if (label == null) {
      throw new InputException(
          "say which column marks the failures, with --label=COLUMN"
              + (log.hasEvents() ? "; to learn from events, pass --task=risk" : ""));
    }
    if (ColumnNames.indexOf(label, named) >= 0) {
      throw new InputException("--features names the label " + label + "; leave it out");
    }
    ReadOptions options =
        given
            .withColumn(Role.LABEL, label)
            .withoutRoles(Set.of(Role.GROUP, Role.FAILURE, Role.FAILURE_AGE));
    FeatureSurvey survey = survey(options);
    return new Lesson(
        options.withMeasures(survey.features()).withCategories(survey.categories()),
        survey.notes(),
        material -> {
          if (!usual.has(Role.LABEL)) {
            material.warn.accept(
                "column "
                    + label
                    + " marks failures, so this model tells what has failed already; for a warning ahead, pass --task=risk --horizon=30d");
          }
          ExampleSample sample =
              new ExampleSample(survey.features(), learning.seed, material.counts);
          material.readings.drainTo(sample);
          return sample.teach(
              trainer, survey.categories(), Role.byOption(material.roles.columns()));
        });
  }

  private Lesson risk() {
    Horizon horizon = learning.horizon();
    ReadOptions options = optionsForLives();
    if (horizon.inHours() ? !usual.has(Role.TIME) : !usual.has(Role.AGE)) {
      throw new InputException(
          horizon.inHours()
              ? "a horizon of "
                  + horizon.inWords()
                  + " needs --time; for one in the age's unit, pass a plain number"
              : "a plain number as --horizon is in the age's unit, and needs --age; for days, write it like 30d");
    }
    FeatureSurvey survey = survey(options);
    RiskTrainer trainer =
        new RiskTrainer(
            survey.features(), survey.categories(), horizon, learning.falseAlarms, learning.seed);
    return new Lesson(
        options.withMeasures(survey.features()).withCategories(survey.categories()),
        survey.notes(),
        fromLives(survey.features(), trainer::train));
  }

  private Lesson remainingLife() {
    LayoutDefaults defaults = LayoutDefaults.of(usual.layout());
    ReadOptions options = optionsForLives();
    FeatureSurvey survey = survey(options);
    List<String> present = FilePlan.of(inputs, options.withRunToFailure(false)).rows().columns();
    List<String> regime =
        learning.settings != null
            ? ColumnNames.rejoin(learning.settings, present).stream()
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
    RemainingLifeTrainer asked =
        new RemainingLifeTrainer(regime, sensors, learning.rulCap, learning.seed);
    List<String> all = Stream.concat(regime.stream(), sensors.stream()).toList();
    return new Lesson(
        options.withMeasures(all).withMeasuresNamedBy("--settings="),
        notes,
        fromLives(
            all,
            (fleet, roles) ->
                defaults
                    .longestLife()
                    .filter(
                        cap ->
                            Double.isNaN(asked.cap())
                                && fleet.lives().stream()
                                    .anyMatch(life -> life.endAge() - life.firstAge() >= cap))
                    .map(cap -> new RemainingLifeTrainer(regime, sensors, cap, learning.seed))
                    .orElse(asked)
                    .train(fleet, roles)));
  }

  private ReadOptions optionsForLives() {
    if (!given.runToFailure() && !usual.marksFailures() && !log.hasEvents()) {
      throw new InputException(
          "nothing marks a failure; pass --runToFailure, --failure or --failureAge, or a --fleet file with events");
    }
    if (log.hasEvents() && !usual.has(Role.TIME)) {
      throw new InputException("events need readings with times; name their column with --time");
    }
    Stream.of(Role.FAILURE, Role.CENSORED, Role.FAILURE_AGE)
        .flatMap(role -> Stream.ofNullable(usual.columns().get(role)))
        .filter(column -> ColumnNames.indexOf(column, named) >= 0)
        .findFirst()
        .ifPresent(
            column -> {
              throw new InputException(
                  "--features names " + column + ", which marks the failures; leave it out");
            });
    return given.withoutRoles(Set.of(Role.GROUP, Role.LABEL));
  }

  private Learner fromLives(
      List<String> features,
      BiFunction<FleetHistory, Map<String, String>, FleetHistory.Learned<?>> trainer) {
    boolean renews = learning.renews(log.hasEvents());
    return material -> {
      LifeCutter cutter =
          new LifeCutter(
              new LifeCutter.Rules(features, usual.has(Role.TIME), renews), log, material.counts);
      Map<String, String> roles = Role.byOption(material.roles.columns());
      try (SpilledHistory fleet = cutter.cut(material.readings, material.progress)) {
        material.readings.close();
        cutter.warnings().forEach(material.warn);
        return trainer.apply(fleet, renews ? Renewal.addTo(roles, given, log.hasEvents()) : roles);
      }
    };
  }

  private FeatureSurvey survey(ReadOptions options) {
    FeatureSurvey survey =
        FeatureSurvey.of(
            inputs, options, named, learning.categories, learning.task() == TrainOptions.Task.RISK);
    if (survey.features().isEmpty()) {
      throw new InputException("the input has no column to learn from; name some with --features");
    }
    return survey;
  }
}
