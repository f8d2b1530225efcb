package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.job.SourceSteps;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PBegin;

/**
 * The plan of a job that has a log or a register.
 *
 * @param readings the plan of its readings, if it has any
 * @param steps read both
 * @param moreNotes are for the analyses that take the log
 */
@Internal
public record LogPlan(
    List<ConfiguredAnalysis> analyses,
    Optional<SourcePlan> readings,
    LogFiles log,
    SourceSteps steps,
    List<String> moreNotes)
    implements SourcePlan {
  @Override
  public String description() {
    List<String> parts = new ArrayList<>();
    if (!log.inputs().isEmpty()) {
      parts.add(TableFiles.count(log.inputs()));
    }
    log.log().topics().forEach(source -> parts.addAll(source.inputs()));
    LogSettings settings = log.log().settings();
    return (settings.hasEvents()
            ? settings.hasRegister() ? "events and assets" : "events"
            : "assets")
        + " from "
        + String.join(" and ", parts)
        + readings.map(plan -> ", and readings from " + plan.description()).orElse("");
  }

  @Override
  public InputRoles roles(int analysis) {
    return readings
        .map(plan -> plan.roles(analysis))
        .orElseGet(
            () -> {
              Map<Role, String> columns =
                  new EnumMap<>(log.log().events().get(0).options().columns());
              columns.keySet().retainAll(Set.of(Role.ASSET, Role.TIME));
              return new InputRoles(Layout.CUSTOM, columns, List.of(), false);
            });
  }

  @Override
  public Map<Role, String> standIns() {
    return readings.map(SourcePlan::standIns).orElse(FileSource.STAND_INS);
  }

  @Override
  public List<String> notes(int analysis) {
    ConfiguredAnalysis own = analyses.get(analysis);
    List<String> notes =
        new ArrayList<>(readings.map(plan -> plan.notes(analysis)).orElse(List.of()));
    notes.addAll(
        own.readsLog()
            ? log.notes()
            : List.of(own.name + " takes only the readings, and neither events nor assets"));
    notes.addAll(own.readsLog() ? moreNotes : List.of());
    return notes;
  }

  @Override
  public IdleOptions idleOptions(int analysis) {
    return readings
        .map(plan -> plan.idleOptions(analysis))
        .orElseGet(
            () ->
                new IdleOptions()
                    .addIf(
                        true,
                        "there are no readings",
                        JobSpec.PER_ANALYSIS.toArray(String[]::new)));
  }

  @Override
  public List<Location> files() {
    return Stream.concat(
            readings.stream().flatMap(plan -> plan.files().stream()), log.files().stream())
        .toList();
  }

  @Override
  public List<String> countNames() {
    return readings.map(SourcePlan::countNames).orElse(List.of());
  }

  @Override
  public Map<String, String> warnings(Counts counts) {
    Map<String, String> warnings =
        new LinkedHashMap<>(readings.map(plan -> plan.warnings(counts)).orElse(Map.of()));
    LogCounts.warnings(counts).forEach(text -> warnings.put(text, text));
    long late = counts.get(LogCounts.EVENTS_LATE);
    if (late > 0) {
      warnings.put(
          LogCounts.EVENTS_LATE,
          Plurals.count(late, "event")
              + " came late, and count from then on; forecasts and windows that were written before stand");
    }
    return warnings;
  }

  @Override
  public int mostReaders() {
    return readings.map(SourcePlan::mostReaders).orElse(1);
  }

  /** Without readings there is nothing to keep, and one byte says that the job was planned. */
  @Override
  public byte[] toBytes() {
    return readings.map(SourcePlan::toBytes).orElseGet(() -> new byte[1]);
  }

  @Override
  public List<StageOutput<ReadingBlock>> read(PBegin begin, int lanes, Poller.Recipe pollers) {
    return steps.read(begin, lanes, pollers);
  }
}
