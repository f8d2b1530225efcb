package dev.wearline.cli;

import dev.wearline.models.learning.Horizon;
import dev.wearline.models.learning.LogisticTrainer;
import dev.wearline.models.learning.RiskTrainer;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** What {@code train} is to learn, and how. */
final class TrainOptions {
  enum Task {
    RISK("--horizon", "--falseAlarms", "--categories", "--afterFailure", "--runToFailure"),
    FAILURE("--l2", "--classWeight", "--categories"),
    RUL("--settings", "--rulCap", "--afterFailure", "--runToFailure");

    /** The options that do not apply to every task, with spaces between. */
    private final String options;

    Task(String... options) {
      this.options = String.join(" ", options);
    }

    private List<String> options() {
      return List.of(options.split(" "));
    }
  }

  @Option(
      names = "--task",
      required = true,
      paramLabel = "risk|failure|rul",
      description =
          "The chance of a failure within --horizon, that of --label in the same row, or the remaining life.")
  private String task = "";

  @Option(
      names = "--features",
      split = ",",
      paramLabel = "COLUMN",
      description =
          "Default: every column without a role; for failure and rul, a layout's measures.")
  List<String> features = List.of();

  @Option(
      names = "--categories",
      split = ",",
      paramLabel = "COLUMN",
      description = "For risk and failure: features whose numbers stand for categories.")
  List<String> categories = List.of();

  @Option(
      names = "--horizon",
      paramLabel = "DURATION|AGE",
      description =
          "For risk: how far ahead to look, such as 30d. A plain number is in the age's unit.")
  private @Nullable String horizon;

  @Option(
      names = "--falseAlarms",
      paramLabel = "SHARE",
      description = "For risk: the share of healthy assets to alert in a year. Default: 0.01.")
  double falseAlarms = RiskTrainer.USUAL_FALSE_ALARMS;

  @Option(
      names = "--afterFailure",
      paramLabel = "stop|renew",
      description =
          "For risk and rul: whether an asset is done, or as good as new. Default: renew, but stop for rul without events.")
  private @Nullable String afterFailure;

  @Option(
      names = "--l2",
      paramLabel = "PENALTY",
      description = "For failure: the penalty on standardised weights. Default: 0.1.")
  double l2 = LogisticTrainer.USUAL_L2;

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
  @Nullable List<String> settings;

  @Option(
      names = "--rulCap",
      paramLabel = "AGE",
      description =
          "For rul: the longest life to tell. Default: 125 for C-MAPSS, else 60%% of the median life, within the span watched.")
  double rulCap = Double.NaN;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same file. Default: 1.")
  long seed = 1;

  /** A failure within a horizon is a risk. */
  Task task() {
    Task named = Choices.pick("task", task, Task.values());
    return named == Task.FAILURE && horizon != null ? Task.RISK : named;
  }

  /** Refuses the options of other tasks. */
  void check(CommandLine.ParseResult parsed) {
    Stream.of(Task.values())
        .flatMap(other -> other.options().stream())
        .filter(option -> parsed.hasMatchedOption(option) && !task().options().contains(option))
        .findFirst()
        .ifPresent(
            option -> {
              throw new IllegalArgumentException(
                  option + " does not apply to --task=" + task().name().toLowerCase(Locale.ROOT));
            });
  }

  IdleOptions idle() {
    return new IdleOptions()
        .addIf(
            true, "train does not use it", "group", task() == Task.FAILURE ? "failureAge" : "label")
        .addIf(!features.isEmpty(), "--features names the columns", "measures");
  }

  Horizon horizon() {
    if (horizon == null) {
      throw new IllegalArgumentException("--task=risk needs --horizon, such as --horizon=30d");
    }
    return horizon.matches("-?\\d+(\\.\\d+)?")
        ? new Horizon(Double.parseDouble(horizon), false)
        : new Horizon(Micros.toHours(Micros.of(Durations.parse("horizon", horizon))), true);
  }

  boolean renews(boolean hasEvents) {
    return afterFailure == null
        ? hasEvents || task() == Task.RISK
        : Choices.pick("afterFailure", afterFailure, Map.of("stop", false, "renew", true));
  }

  double failureWeight() {
    try {
      return classWeight.equalsIgnoreCase("balanced")
          ? LogisticTrainer.BALANCED
          : Double.parseDouble(classWeight);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "classWeight is '" + classWeight + "', but must be balanced or a number", e);
    }
  }
}
