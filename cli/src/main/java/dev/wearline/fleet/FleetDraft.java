package dev.wearline.fleet;

import dev.wearline.run.RoleList;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.Samples;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.storage.Location;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Drafts a fleet file for the files in a folder, with its doubts as comments. */
public final class FleetDraft {
  private final List<String> lines = new ArrayList<>();
  private final List<String> doubts = new ArrayList<>();
  private final List<String> analyses = new ArrayList<>();

  /** Paths in the draft are relative to the folder of the target, where it will be saved. */
  public FleetDraft(String folder, Optional<Charset> encoding, Location target) {
    ReadOptions reading =
        encoding.map(ReadOptions.defaults()::withEncoding).orElse(ReadOptions.defaults());
    FolderSurvey survey = FolderSurvey.of(folder, reading);
    lines.add(
        "# Drafted by wearline init. Check the lines that say Unsure; wearline run runs the file.");
    lines.add(FleetKeys.VERSION + ": " + FleetKeys.CURRENT);
    InputRoles roles = new InputRoles(Layout.CUSTOM, Map.of(Role.TIME, ""), List.of(), false);
    if (survey.first().isPresent()) {
      lines.add(FleetKeys.READINGS + ":");
      survey.doubts().forEach(doubt -> unsure("  ", doubt));
      addInputs("  ", "  ", survey.inputs(), encoding, target);
      roles = addRoles(survey, survey.first().get(), reading);
    } else {
      survey.doubts().forEach(doubt -> unsure("", doubt));
    }
    addLogs(survey, encoding, target);
    boolean logsFailures = survey.logs().keySet().stream().anyMatch(LogGuess::hasFailures);
    addAnalyses(
        logsFailures
            ? roles.and(new InputRoles(roles.layout(), Map.of(Role.FAILURE, ""), List.of(), false))
            : roles,
        survey.first().isPresent());
    lines.add("output: out/");
  }

  private void addInputs(
      String start,
      String indent,
      List<Location> places,
      Optional<Charset> encoding,
      Location target) {
    List<String> inputs =
        places.stream().distinct().map(place -> YamlFile.quoted(relative(place, target))).toList();
    lines.add(start + "input:" + (inputs.size() == 1 ? " " + inputs.get(0) : ""));
    inputs.stream()
        .filter(input -> inputs.size() > 1)
        .forEach(input -> lines.add(indent + "  - " + input));
    encoding.ifPresent(charset -> lines.add(indent + "encoding: " + charset.name()));
  }

  private void addLogs(FolderSurvey survey, Optional<Charset> encoding, Location target) {
    for (String section : List.of(LogSpec.EVENTS, LogSpec.REGISTER)) {
      boolean isRegister = section.equals(LogSpec.REGISTER);
      String indent = isRegister ? "  " : "    ";
      survey
          .logs()
          .forEach(
              (guess, files) -> {
                if (guess.isRegister() == isRegister) {
                  if (!lines.contains(section + ":")) {
                    lines.add(section + ":");
                  }
                  guess.doubts().forEach(doubt -> unsure("  ", doubt));
                  addInputs(isRegister ? indent : "  - ", indent, files, encoding, target);
                  guess.keys().forEach((key, value) -> lines.add(indent + key + ": " + value));
                }
              });
    }
    if (lines.contains(LogSpec.EVENTS + ":")) {
      unsure(
          "",
          "failures are taken to be recorded from the first row of any input until the last; if not, set watched");
      comment("", LogSpec.WATCHED + ": {from: 2020-01-01, until: 2021-01-01}");
    }
  }

  public String text() {
    return String.join("\n", lines) + "\n";
  }

  public List<String> doubts() {
    return doubts;
  }

  /** The analyses that the draft runs. */
  public List<String> analyses() {
    return analyses;
  }

  /** Returns the roles that a run will take. */
  private InputRoles addRoles(FolderSurvey survey, TableFile first, ReadOptions reading) {
    Sample sample = Samples.of(first);
    Map<Role, String> known = sample.rolesOfLayout();
    if (sample.layout() != Layout.CUSTOM) {
      comment(
          "  ",
          "The "
              + sample.layout().label()
              + " layout gives "
              + RoleList.describe(RoleList.of(known))
              + ".");
    }
    ReadingGuess guess = new ReadingGuess(first, survey.second(), reading);
    Stream.concat(
            Stream.of(Role.values()).map(Role::option),
            Stream.concat(guess.options().keySet().stream(), guess.doubts().keySet().stream()))
        .distinct()
        .forEach(
            option -> {
              List<String> values = guess.options().getOrDefault(option, List.of());
              Optional.ofNullable(guess.doubts().get(option))
                  .ifPresent(
                      doubt ->
                          unsure(
                              "  ",
                              (values.isEmpty()
                                      ? ""
                                      : option + "=" + String.join(",", values) + ": ")
                                  + doubt));

              if (values.size() > 1) {
                lines.add("  " + option + ":");
                values.forEach(value -> lines.add("    - " + YamlFile.quoted(value)));
              } else if (!values.isEmpty()) {
                lines.add("  " + option + ": " + YamlFile.quoted(values.get(0)));
              }
            });
    try {
      FilePlan plan =
          FilePlan.of(survey.inputs().stream().map(Location::path).toList(), guess.readOptions())
              .requireClear();
      InputRoles roles = plan.roles();
      if (!roles.measures().isEmpty()) {
        comment(
            "  ",
            "Unless measures names others, it reads "
                + RoleList.describe(Map.of("measures", roles.measures()))
                + ".");
      }
      plan.notes().stream()
          .filter(note -> !note.startsWith("passed over "))
          .forEach(note -> unsure("  ", note));
      return roles;
    } catch (InputException refusal) {
      unsure("  ", "a run will be refused until this is settled: " + refusal.getMessage());
      return new InputRoles(sample.layout(), guess.readOptions().columns(), List.of(), false);
    }
  }

  private void addAnalyses(InputRoles roles, boolean hasReadings) {
    lines.add(FleetKeys.ANALYSES + ":");
    Registry.analysisNames()
        .forEach(
            name -> {
              Analysis analysis = Registry.analysis(name).orElseThrow();
              Analysis.Proposal proposal = analysis.propose(roles);
              if (!hasReadings && (!analysis.readsLog() || analysis.takesMeasures())) {
                return;
              }
              comment("  ", FleetKeys.describe(analysis));
              if (proposal.lacks().isEmpty()) {
                analyses.add(name);
                lines.add("  " + name + ": " + proposal.options());
              } else {
                comment("  ", "It needs " + proposal.lacks() + ".");
                comment("  ", name + ": " + proposal.options());
              }
            });
  }

  private void unsure(String indent, String doubt) {
    doubts.add(doubt);
    comment(indent, "Unsure: " + doubt);
  }

  /** Names from the data must not end the comment. */
  private void comment(String indent, String text) {
    lines.add(indent + "# " + text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " "));
  }

  private static String relative(Location place, Location target) {
    if (place.local().isEmpty()) {
      return place.path();
    }
    Optional<Path> folder = target.parent().local();
    if (folder.isEmpty()) {
      // A plain path in a remote fleet file would be taken for one in that store.
      return place.url().replace("%", "%25");
    }
    String path = folder.get().relativize(Path.of(place.path())).toString();
    return path.isEmpty() ? "." : path;
  }
}
