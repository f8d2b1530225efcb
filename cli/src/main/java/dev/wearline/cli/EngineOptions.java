package dev.wearline.cli;

import dev.wearline.engine.Engine;
import dev.wearline.run.EngineChoice;
import dev.wearline.run.EngineRun;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.OptionValues;
import dev.wearline.transforms.order.Lanes;
import dev.wearline.transforms.storage.Location;
import java.beans.Introspector;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that choose and size the engine. A runner's own options pass through. */
final class EngineOptions implements EngineChoice {
  private static final Pattern NAMED = Pattern.compile("--(\\w+)(=.*)?", Pattern.DOTALL);

  @Option(
      names = "--runner",
      order = 95,
      paramLabel = "direct|spark|flink",
      description =
          "Default: direct for files, flink for Kafka. Its own options, such as --flinkMaster, pass through.")
  private @Nullable String runner;

  @Option(
      names = "--parallelism",
      order = 95,
      paramLabel = "N",
      description = "Workers at once. Default: the cores, or on a cluster its own setting.")
  private @Nullable Integer parallelism;

  @Option(
      names = "--lanes",
      order = 95,
      paramLabel = "N",
      description =
          "Parts that the assets are split into. Default: 16, or --parallelism if higher.")
  private @Nullable Integer lanes;

  @Option(
      names = "--readers",
      order = 95,
      paramLabel = "N",
      description =
          "Workers that share a topic's partitions. Default: half the parallelism, and more on a cluster.")
  private @Nullable Integer readers;

  private List<String> passedThrough = List.of();

  @Override
  public Engine engine() {
    Engine engine = Engine.installed();
    if (runner != null) {
      String wanted =
          Choices.pick(
              "runner", runner, Map.of("direct", "direct", "spark", "spark", "flink", "flink"));
      if (!wanted.equals(engine.name())) {
        throw new IllegalArgumentException(
            "runner is "
                + wanted
                + ", but this is the build for "
                + engine.name()
                + "; use bin/wearline or mvn -P"
                + wanted);
      }
    }
    return engine;
  }

  @Override
  public boolean lanesAreTyped() {
    return lanes != null;
  }

  @Override
  public int lanes() {
    return Lanes.check(
        lanes == null
            ? Math.max(Lanes.DEFAULT_COUNT, Engine.Run.parallelism(parallelism()))
            : lanes);
  }

  @Override
  public OptionalInt typedReaders() {
    return readers == null
        ? OptionalInt.empty()
        : OptionalInt.of(Choices.atLeastOne("readers", readers));
  }

  @Override
  public int usualReaders() {
    return engine().usualReaders(parallelism());
  }

  @Override
  public Map<String, String> fixedByCheckpoints() {
    Map<String, String> typed = new HashMap<>();
    passedThrough.stream()
        .map(argument -> argument.substring(2).split("=", 2))
        .filter(parts -> parts.length == 2)
        .forEach(parts -> typed.put(parts[0], parts[1]));
    return engine().fixedByCheckpoints(typed);
  }

  /**
   * Takes the arguments that the command does not know, and refuses any that the runner does not.
   */
  void passThrough(List<String> arguments, CommandLine command) {
    passedThrough = arguments;
    Set<String> known = passedThrough.isEmpty() ? Set.of() : runnerOptionNames();
    for (String argument : passedThrough) {
      Matcher option = NAMED.matcher(argument);
      if (!option.matches() || !known.contains("--" + option.group(1))) {
        throw new IllegalArgumentException(Mistakes.unknown(argument, command, known));
      }
    }
  }

  @Override
  public EngineRun start(
      String jobName, boolean live, Optional<Location> checkpoints, boolean hasOtherSteps)
      throws IOException {
    return new EngineRun(
        engine(),
        defaults -> pipelineOptions(jobName, defaults),
        scratch -> new Engine.Run(parallelism(), live, scratch, checkpoints, hasOtherSteps));
  }

  /** Beam takes a while to check its options, which it can do while the input is looked at. */
  static void preload() {
    Thread loader = new Thread(PipelineOptionsFactory::create, "preload");
    loader.setDaemon(true);
    // A fault comes again when the engine starts, and is reported then.
    loader.setUncaughtExceptionHandler((thread, fault) -> {});
    loader.start();
  }

  /** The options that were typed, without the engine's. */
  static Map<String, List<String>> otherOptionsOf(CommandLine command) {
    Set<String> own = OptionValues.declaredBy(new EngineOptions()).keySet();
    return OptionValues.given(
        command.getParseResult(), option -> !own.contains(OptionValues.nameOf(option)));
  }

  private OptionalInt parallelism() {
    return parallelism == null
        ? OptionalInt.empty()
        : OptionalInt.of(Choices.atLeastOne("parallelism", parallelism));
  }

  private PipelineOptions pipelineOptions(String jobName, Map<String, String> engineDefaults) {
    Map<String, String> defaults = new TreeMap<>(engineDefaults);
    defaults.put("jobName", jobName);
    passedThrough.forEach(
        argument -> defaults.remove(argument.substring(2).replaceFirst("(?s)=.*", "")));
    Stream<String> arguments =
        defaults.entrySet().stream()
            .map(option -> "--" + option.getKey() + "=" + option.getValue());
    return PipelineOptionsFactory.fromArgs(
            Stream.concat(arguments, passedThrough.stream()).toArray(String[]::new))
        .create();
  }

  private static Set<String> runnerOptionNames() {
    return PipelineOptionsFactory.getRegisteredOptions().stream()
        .flatMap(type -> Stream.of(type.getMethods()))
        .map(Method::getName)
        .filter(name -> name.startsWith("set"))
        .map(name -> "--" + Introspector.decapitalize(name.substring(3)))
        .collect(Collectors.toSet());
  }
}
