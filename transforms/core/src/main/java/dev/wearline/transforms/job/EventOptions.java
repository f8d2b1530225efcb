package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The keys of one source under {@code events} in a fleet file. */
@Internal
public final class EventOptions {
  public static final String KIND = "kind";

  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description = "A file, a folder, a glob or kafka://HOST:PORT/TOPIC; one or a list.")
  private List<String> inputs = new ArrayList<>();

  @Option(
      names = "--asset",
      required = true,
      paramLabel = "COLUMN",
      description = "Names the machine; one column or several.")
  private String asset = "";

  @Option(
      names = "--time",
      required = true,
      paramLabel = "COLUMN",
      description = "When it happened: one column, or DATE,TIME.")
  private String time = "";

  @Option(
      names = "--" + KIND,
      paramLabel = "KIND",
      description =
          "failure, replacement or retirement; or a mapping of column, and each kind's values in it.")
  private @Nullable String kind;

  @Option(
      names = "--component",
      paramLabel = "COLUMN",
      description = "The part that it befell. An empty cell means all parts.")
  private String component = "";

  @Option(
      names = "--cohort",
      paramLabel = "COLUMN",
      description = "For assets to which the register and the readings give none.")
  private String cohort = "";

  @Option(
      names = "--mode",
      paramLabel = "COLUMN",
      description = "The way in which it failed. In life, each mode gets a fit of its own.")
  private String mode = "";

  @Option(
      names = "--mergeWithin",
      paramLabel = "DURATION",
      description = "A failure this soon after one that counted is the same one. Default: 0.")
  private String mergeWithin = "0";

  @Mixin private final TableOptions table = new TableOptions();
  @Mixin private final TimeOptions times = new TimeOptions();

  @Option(
      names = "--schemaRegistry",
      paramLabel = "URL",
      description = "Kafka: the registry that has the schemas of Avro messages.")
  private String schemaRegistry = "";

  /** The keys under {@code kind}, where a column tells the kinds apart. */
  public static final class Kinds {
    @Option(
        names = "--column",
        required = true,
        paramLabel = "COLUMN",
        description = "Tells the kind. Rows with other values are filtered.")
    private String column = "";

    @Option(
        names = "--failure",
        paramLabel = "VALUE",
        description = "The values that mean a failure.")
    private List<String> failure = List.of();

    @Option(
        names = "--replacement",
        paramLabel = "VALUE",
        description = "The values that mean a replacement without a failure.")
    private List<String> replacement = List.of();

    @Option(
        names = "--retirement",
        paramLabel = "VALUE",
        description = "The values that mean the end of service.")
    private List<String> retirement = List.of();

    private Map<String, LogEntry.Kind> byValue() {
      Map<String, LogEntry.Kind> kinds = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      Map.of(
              LogEntry.Kind.FAILURE,
              failure,
              LogEntry.Kind.REPLACEMENT,
              replacement,
              LogEntry.Kind.RETIREMENT,
              retirement)
          .forEach(
              (kind, values) ->
                  values.forEach(
                      value -> {
                        if (kinds.computeIfAbsent(value.strip(), unused -> kind) != kind) {
                          throw new IllegalArgumentException(
                              "the value " + value + " stands under two kinds");
                        }
                      }));
      if (kinds.isEmpty()) {
        throw new IllegalArgumentException(
            "kind needs the values of some kind, as in {column: Type, failure: [PM01]}");
      }
      return kinds;
    }
  }

  EventSource toSource(String section, Optional<Kinds> kinds) {
    ReadOptions options =
        times
            .addTo(table.readOptions(List.of()))
            .withSchemaRegistry(schemaRegistry)
            .withColumn(Role.ASSET, LogOptions.filled("asset", asset))
            .withColumn(Role.TIME, LogOptions.filled("time", time))
            .withColumn(Role.COHORT, cohort)
            .withColumn(Role.GROUP, component)
            .withColumn(Role.MODE, mode)
            .withoutMeasures();
    // No layout may give the other roles to columns of a log.
    for (Role role :
        List.of(Role.SEQUENCE, Role.AGE, Role.FAILURE, Role.FAILURE_AGE, Role.LABEL, Role.TAG)) {
      options = options.withColumn(role, "");
    }
    long merge = Micros.of(Durations.parse("mergeWithin", mergeWithin));
    if (inputs.size() > 1 && inputs.stream().anyMatch(input -> input.startsWith("kafka:"))) {
      throw new IllegalArgumentException(
          "input names a topic, so it can name nothing else; give each a source of its own");
    }
    if (kinds.isPresent()) {
      Map<String, LogEntry.Kind> byValue = kinds.get().byValue();
      List<String> values = List.copyOf(byValue.keySet());
      return new EventSource(
          section,
          inputs,
          options.withKinds(kinds.get().column, values).withMeasuresNamedBy("--column="),
          values,
          List.copyOf(byValue.values()),
          merge);
    }
    if (kind == null) {
      throw new IllegalArgumentException(
          "kind is missing; give failure, replacement or retirement, or a mapping like {column: Type, failure: [PM01]}");
    }
    return new EventSource(
        section,
        inputs,
        options,
        List.of(),
        List.of(Choices.pick(KIND, kind, LogEntry.Kind.values())),
        merge);
  }
}
