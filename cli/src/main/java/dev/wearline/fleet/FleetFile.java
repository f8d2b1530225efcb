package dev.wearline.fleet;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.AnalysisRefused;
import dev.wearline.transforms.job.EventOptions;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.LogOptions;
import dev.wearline.transforms.job.OptionValues;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.storage.Addresses;
import dev.wearline.transforms.storage.Location;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.SequenceNode;
import picocli.CommandLine.Model.OptionSpec;

/** Reads a fleet file into a job's spec. Whatever is wrong with it is refused with its line. */
public final class FleetFile {
  private static final Pattern OPTION_IN_MESSAGE =
      Pattern.compile("(?:^|--)(\\w+)(?:=([^:\\s]+))?");

  private final YamlFile yaml;
  private final String file;
  private final Section shared = new Section();
  private final Section scorecard = new Section();
  private final Map<String, Section> analyses = new LinkedHashMap<>();

  /**
   * The sections of the log, the register and the time watched, by the names that they have in a
   * spec.
   */
  private final Map<String, Section> log = new LinkedHashMap<>();

  /** Some options, and the line of each. */
  private static final class Section {
    final Map<String, List<String>> values = new TreeMap<>();
    final Map<String, Integer> lines = new HashMap<>();
    int line;

    /**
     * Several analyses may have the option that a refusal names, and then its value tells which is
     * meant.
     */
    boolean holds(String option, @Nullable String value) {
      return value != null
          && values.getOrDefault(option, List.of()).stream().anyMatch(own -> own.contains(value));
    }
  }

  /** Throws {@link InputException} for a wrong key, type or syntax. */
  public FleetFile(String name, Map<String, String> environment) {
    yaml = new YamlFile(name, environment);
    file = name;
    Node root = yaml.root();
    Map<String, YamlFile.Key> top = yaml.keysOf(root, "a fleet file");
    Optional.ofNullable(top.get(FleetKeys.VERSION)).ifPresent(this::checkVersion);
    Map<String, OptionSpec> ofRun = FleetKeys.ofRun();
    for (YamlFile.Key key : top.values()) {
      switch (key.name()) {
        case FleetKeys.VERSION -> {}
        case FleetKeys.READINGS -> read(key, FleetKeys.ofReadings(), shared);
        case FleetKeys.ANALYSES -> readAnalyses(key);
        case FleetKeys.SCORECARD -> read(key, FleetKeys.ofScorecard(), scorecard);
        case LogSpec.EVENTS -> readEvents(key);
        case LogSpec.REGISTER -> read(key, FleetKeys.ofRegister(), sectionOfLog(key.name()));
        case LogSpec.WATCHED -> read(key, FleetKeys.ofWatched(), sectionOfLog(key.name()));
        default -> {
          FleetKeys.requireKnown(
              yaml,
              key,
              "the file",
              Stream.concat(FleetKeys.SECTIONS.stream(), ofRun.keySet().stream()).toList());
          put(key, requireNonNull(ofRun.get(key.name())), shared);
        }
      }
    }
    for (String section : List.of(FleetKeys.READINGS, FleetKeys.ANALYSES)) {
      if (!top.containsKey(section)
          && !(section.equals(FleetKeys.READINGS) && top.containsKey(LogSpec.EVENTS))) {
        throw yaml.refusal(
            YamlFile.lineOf(root),
            "the file has no key " + section + "; wearline init drafts a whole one");
      }
    }
    if (log.keySet().equals(Set.of(LogSpec.WATCHED))) {
      throw yaml.refusal(
          sectionOfLog(LogSpec.WATCHED).line,
          "watched says when a log was kept, but the file has neither events nor assets");
    }
  }

  /** The spec, in which the options that were typed replace those of the file. */
  public JobSpec toSpec(Map<String, List<String>> typed) {
    Map<String, List<String>> all = new TreeMap<>(shared.values);
    log.forEach(
        (name, section) ->
            section.values.forEach((key, values) -> all.put(name + "." + key, values)));
    all.putAll(typed);
    shared.lines.keySet().removeAll(typed.keySet());
    Map<String, Map<String, List<String>>> each = new TreeMap<>();
    analyses.forEach((name, section) -> each.put(name, section.values));
    each.put(Overview.NAME, scorecard.values);
    return JobSpec.ofFleet(all, each);
  }

  /** A later refusal of the spec, with the line of the key or analysis that it is about, if any. */
  public RuntimeException located(RuntimeException refusal) {
    String message = String.valueOf(refusal.getMessage());
    Section ofLog = log.get(message.replaceFirst("(?s): .*", ""));
    if (ofLog != null) {
      String reason = message.substring(message.indexOf(": ") + 2);
      return yaml.refusal(
          ofLog.lines.getOrDefault(reason.replaceFirst("(?s)\\W.*", ""), ofLog.line), reason);
    }
    Optional<Section> own =
        refusal instanceof AnalysisRefused by
            ? Optional.ofNullable(analyses.get(by.analysis()))
            : Optional.empty();
    List<Section> sections =
        own.map(section -> List.of(section, shared))
            .orElseGet(
                () ->
                    Stream.concat(Stream.of(shared, scorecard), analyses.values().stream())
                        .toList());
    return OPTION_IN_MESSAGE
        .matcher(message)
        .results()
        .flatMap(
            option ->
                sections.stream()
                    .sorted(
                        Comparator.comparing(
                            section -> !section.holds(option.group(1), option.group(2))))
                    .map(section -> section.lines.get(option.group(1))))
        .filter(Objects::nonNull)
        .findFirst()
        .or(() -> own.map(section -> section.line))
        .or(
            () ->
                Optional.ofNullable(shared.lines.get("input"))
                    .filter(line -> namesAnInput(message)))
        .<RuntimeException>map(line -> yaml.refusal(line, message))
        .orElse(refusal);
  }

  private boolean namesAnInput(String message) {
    return shared.values.getOrDefault("input", List.of()).stream().anyMatch(message::contains);
  }

  private void checkVersion(YamlFile.Key key) {
    String version = yaml.textOf(key.value(), key.name());
    if (!version.equals(Integer.toString(FleetKeys.CURRENT))) {
      throw yaml.refusal(
          key.line(),
          "version is " + version + ", but this release reads version " + FleetKeys.CURRENT);
    }
  }

  private void readAnalyses(YamlFile.Key section) {
    if (section.value() instanceof SequenceNode) {
      throw yaml.refusal(
          section.line(),
          "analyses must be a mapping and no list, as in analyses: {stats: {}, life: {}}");
    }
    for (YamlFile.Key key : yaml.keysOf(section.value(), FleetKeys.ANALYSES).values()) {
      FleetKeys.requireKnown(yaml, key, FleetKeys.ANALYSES, Registry.analysisNames());
      read(
          key,
          FleetKeys.ofAnalysis(key.name()),
          analyses.computeIfAbsent(key.name(), unused -> new Section()));
    }
    if (analyses.isEmpty()) {
      throw yaml.refusal(
          section.line(),
          "analyses is empty; name some of " + String.join(", ", Registry.analysisNames()));
    }
  }

  /** A single source need not stand in a list. */
  private void readEvents(YamlFile.Key section) {
    List<Node> sources =
        section.value() instanceof SequenceNode list ? list.getValue() : List.of(section.value());
    if (sources.isEmpty()) {
      throw yaml.refusal(section.line(), "events is empty; name a source, or leave the key out");
    }
    for (int i = 0; i < sources.size(); i++) {
      String name = LogOptions.sectionOf(i + 1);
      Map<String, YamlFile.Key> keys = yaml.keysOf(sources.get(i), "a source of events");
      YamlFile.Key kind = keys.get(EventOptions.KIND);
      if (kind != null && kind.value() instanceof MappingNode) {
        keys.remove(kind.name());
        read(kind, FleetKeys.ofKinds(), sectionOfLog(name + "." + kind.name()));
      }
      read(
          new YamlFile.Key(section.name(), YamlFile.lineOf(sources.get(i)), sources.get(i)),
          keys.values(),
          FleetKeys.ofEvents(),
          sectionOfLog(name));
    }
  }

  private Section sectionOfLog(String name) {
    return log.computeIfAbsent(name, unused -> new Section());
  }

  private void read(YamlFile.Key parent, Map<String, OptionSpec> known, Section into) {
    read(parent, yaml.keysOf(parent.value(), parent.name()).values(), known, into);
  }

  private void read(
      YamlFile.Key parent,
      Collection<YamlFile.Key> keys,
      Map<String, OptionSpec> known,
      Section into) {
    into.line = parent.line();
    for (YamlFile.Key key : keys) {
      FleetKeys.requireKnown(yaml, key, parent.name(), known.keySet());
      put(key, requireNonNull(known.get(key.name())), into);
    }
    known.forEach(
        (name, option) -> {
          if (option.required() && into.values.getOrDefault(name, List.of()).isEmpty()) {
            throw yaml.refusal(
                parent.line(),
                parent.name() + " needs the key " + name + ". " + FleetKeys.describe(option));
          }
        });
  }

  private void put(YamlFile.Key key, OptionSpec option, Section into) {
    Integer earlier = into.lines.put(key.name(), key.line());
    if (earlier != null) {
      throw yaml.refusal(
          key.line(), key.name() + " is given twice; the first is on line " + earlier);
    }
    List<String> values = new ArrayList<>();
    if (FleetKeys.takesPairs(option) && key.value() instanceof MappingNode) {
      yaml.keysOf(key.value(), key.name())
          .forEach((name, pair) -> values.add(name + "=" + yaml.textOf(pair.value(), name)));
    } else if (option.isMultiValue() && key.value() instanceof SequenceNode list) {
      list.getValue()
          .forEach(item -> values.add(valueOf(item, "an item of " + key.name(), option)));
    } else if (FleetKeys.listsColumns(option) && key.value() instanceof SequenceNode list) {
      values.add(
          list.getValue().stream()
              .map(item -> valueOf(item, "an item of " + key.name(), option))
              .collect(Collectors.joining(",")));
    } else {
      values.add(valueOf(key.value(), key.name(), option));
    }
    into.values.put(key.name(), values);
  }

  private String valueOf(Node node, String what, OptionSpec option) {
    String text = yaml.textOf(node, what);
    if (FleetKeys.isPath(option)) {
      return fromFolder(text, option, YamlFile.lineOf(node));
    }
    ValueType type = ValueType.of(option);
    Stream<String> items =
        type == ValueType.TEXT || option.splitRegex().isEmpty()
            ? Stream.of(text)
            : Stream.of(text.split(",", -1)).map(String::strip);
    return items
        .map(
            item ->
                type.read(item)
                    .orElseThrow(
                        () ->
                            yaml.refusal(
                                YamlFile.lineOf(node),
                                what + " is '" + text + "', but must be " + type.inWords)))
        .collect(Collectors.joining(","));
  }

  /**
   * Inputs and outputs stay relative, as they are shown to the user. Other paths become absolute,
   * so that a checkpoint finds them unchanged from any working folder.
   */
  private String fromFolder(String path, OptionSpec option, int line) {
    if (path.isBlank() || Addresses.hasScheme(path)) {
      return path;
    }
    try {
      Location home = Location.of(file).parent();
      if (home.local().isEmpty() && !path.matches("(?s)~?/.*")) {
        return under(home, path).path();
      }
      Path folder =
          Addresses.hasScheme(file)
              ? home.local().orElse(Path.of(""))
              : Path.of(file).resolveSibling("");
      Path place =
          path.startsWith("~/")
              ? Path.of(System.getProperty("user.home"), path.substring(2))
              : folder.resolve(path);
      boolean isShown = Set.of("input", "output").contains(OptionValues.nameOf(option));
      String resolved = (isShown ? place : place.toAbsolutePath()).normalize().toString();
      return resolved.isEmpty() ? "." : resolved;
    } catch (InvalidPathException e) {
      throw yaml.refusal(line, "this is no path: " + e.getReason());
    }
  }

  /** Follows a relative path, since S3 does not know dots. */
  private static Location under(Location folder, String path) {
    Location place = folder;
    for (String step : path.split("/", -1)) {
      place =
          switch (step) {
            case "", "." -> place;
            case ".." -> place.parent();
            default -> place.child(step);
          };
    }
    return place;
  }
}
