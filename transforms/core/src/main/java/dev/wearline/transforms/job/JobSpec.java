package dev.wearline.transforms.job;

import dev.wearline.transforms.storage.Passwords;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What to run, as a value. A command's flags and a fleet file both make one.
 *
 * <p>Options go by their names without dashes, and their values are text. One that is left out has
 * its default, so a spec stays valid when a later release adds options.
 *
 * @param fleet whether each analysis writes under its own name, as those of a fleet file do
 * @param shared the options of {@link ReadingOptions} and {@link RunOptions}
 * @param analyses by name, each one's own options, and any shared ones that it sets for itself
 */
@Internal
public record JobSpec(
    int version,
    boolean fleet,
    Map<String, List<String>> shared,
    SortedMap<String, Map<String, List<String>>> analyses) {
  public static final int VERSION = 1;

  /** The shared options that an analysis may set for itself. */
  public static final List<String> PER_ANALYSIS =
      List.of(
          "measures",
          "cohort",
          "group",
          "age",
          "failure",
          "failureAge",
          "failureValues",
          "censored",
          "label",
          "maxDelay",
          "idleAfter",
          "forgetAfter");

  public JobSpec {
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the job's spec has version " + version + ", but this release reads version " + VERSION);
    }
  }

  /** The spec of an analysis's own command. */
  public static JobSpec ofCommand(String analysis, Map<String, List<String>> options) {
    return new JobSpec(VERSION, false, Map.of(), new TreeMap<>(Map.of(analysis, options)));
  }

  public static JobSpec ofFleet(
      Map<String, List<String>> shared, Map<String, Map<String, List<String>>> analyses) {
    return new JobSpec(VERSION, true, new TreeMap<>(shared), new TreeMap<>(analyses));
  }

  /** The same spec with no password in any address, so that it may be stored. */
  public JobSpec withoutPasswords() {
    SortedMap<String, Map<String, List<String>>> each = new TreeMap<>();
    analyses.forEach((name, options) -> each.put(name, withoutPasswords(options)));
    return new JobSpec(version, fleet, withoutPasswords(shared), each);
  }

  /**
   * The spec without some options. The test gets each one's analysis, which is empty if it is
   * shared, and its name.
   */
  public JobSpec without(BiPredicate<String, String> isLeftOut) {
    BiFunction<String, Map<String, List<String>>, Map<String, List<String>>> rest =
        (analysis, options) -> {
          Map<String, List<String>> kept = new TreeMap<>(options);
          kept.keySet().removeIf(option -> isLeftOut.test(analysis, option));
          return kept;
        };
    SortedMap<String, Map<String, List<String>>> each = new TreeMap<>(analyses);
    each.replaceAll(rest);
    return new JobSpec(version, fleet, rest.apply("", shared), each);
  }

  /** The command that runs this spec. */
  public String command() {
    return fleet ? "run" : analyses.firstKey();
  }

  /**
   * Gives each analysis its options, in the order of the analyses' names.
   *
   * @param workingFolder where relative paths start
   */
  public List<ConfiguredAnalysis> configure(Attachments attachments, Path workingFolder) {
    SortedMap<String, ConfiguredAnalysis> all = new TreeMap<>();
    // The overview comes last, since it reads the input as the others do.
    analyses.keySet().stream()
        .sorted(Comparator.comparing(Overview.NAME::equals))
        .forEach(
            name ->
                all.put(
                    name,
                    AnalysisRefused.during(
                        name,
                        () ->
                            new ConfiguredAnalysis(
                                this, name, attachments, workingFolder, all.values()))));
    return List.copyOf(all.values());
  }

  /** The first way in which a later spec differs from this one, in a user's words. */
  public Optional<String> changeTo(JobSpec later) {
    Map<String, String> before = settings();
    Map<String, String> now = later.settings();
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .filter(name -> !Objects.equals(before.get(name), now.get(name)))
        .findFirst()
        .map(
            name ->
                name
                    + " was "
                    + before.getOrDefault(name, "its default")
                    + ", and is now "
                    + now.getOrDefault(name, "its default"));
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("command", command());
    settings.put("the list of analyses", String.join(",", analyses.keySet()));
    shared.forEach((option, values) -> settings.put("--" + option, String.join(",", values)));
    analyses.forEach(
        (analysis, options) ->
            options.forEach(
                (option, values) ->
                    settings.put(
                        "--" + option + (fleet ? " of " + analysis : ""),
                        String.join(",", values))));
    return settings;
  }

  private static Map<String, List<String>> withoutPasswords(Map<String, List<String>> options) {
    Map<String, List<String>> safe = new TreeMap<>(options);
    safe.replaceAll((name, values) -> values.stream().map(Passwords::mask).toList());
    return safe;
  }
}
