package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.formats.Part;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.AnalysisRefused;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.Source;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.job.SourceSteps;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poller;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;

/** Files, folders and globs as a job's input. */
@Internal
public final class FileSource implements Source {
  /** What stands in for the roles that no column of a file has. */
  public static final Map<Role, String> STAND_INS =
      Map.of(Role.ASSET, "(file name)", Role.TIME, "(arrival order)");

  @Override
  public Set<String> schemes() {
    return Set.of();
  }

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public SourcePlan plan(
      List<ConfiguredAnalysis> analyses, Optional<byte[]> saved, Consumer<String> status) {
    ConfiguredAnalysis any = analyses.get(0);
    if (any.run.checkpointDir != null) {
      throw new IllegalArgumentException(
          "checkpointDir is for input from Kafka; a run on files starts over");
    }
    if (!any.reading.stream.columns.isEmpty()) {
      throw new IllegalArgumentException(
          "columns is for input from Kafka; a file without a header has column1, column2 and so on");
    }
    if (any.log.isEmpty()) {
      return planReadings(analyses);
    }
    LogSpec log = any.log.get();
    if (!log.topics().isEmpty()) {
      throw new InputException(
          log.topics().get(0).section()
              + ": input is a topic, so the readings must come from one too, or be left out");
    }
    Optional<Plan> readings =
        any.hasReadings() ? Optional.of(planReadings(analyses)) : Optional.empty();
    boolean isDated =
        log.settings().hasEvents()
            || log.settings().hasFrom()
            || log.settings().hasUntil()
            || Stream.of(Role.START, Role.END)
                .anyMatch(log.registerOptions().columns()::containsKey);
    if (isDated && readings.filter(plan -> !plan.roles(0).has(Role.TIME)).isPresent()) {
      throw new InputException(
          "events and dates can be matched only with readings that have times; name their column with time under readings");
    }
    LogFiles files = new LogFiles(log, any.workingFolder);
    List<Integer> takers =
        IntStream.range(0, analyses.size())
            .filter(i -> analyses.get(i).readsLog())
            .boxed()
            .toList();
    SourceSteps steps =
        (begin, lanes, pollers) -> {
          List<PCollection<SourceElement>> parts = new ArrayList<>();
          parts.add(begin.apply("ReadLog", Read.from(new LogSource(files, takers, lanes))));
          readings.ifPresent(
              plan ->
                  parts.add(
                      SplitSource.elements(
                          begin, SharedSplit.of(plan.plans), analyses.size(), lanes)));
          return SourceElement.separate(
              PCollectionList.of(parts).apply("AllInput", Flatten.pCollections()),
              analyses.size(),
              lanes);
        };
    return new LogPlan(analyses, readings.map(plan -> plan), files, steps, List.of());
  }

  private static Plan planReadings(List<ConfiguredAnalysis> analyses) {
    ConfiguredAnalysis any = analyses.get(0);
    List<FilePlan> plans =
        new ArrayList<>(
            FilePlan.planEach(
                any.reading.input.inputs,
                any.workingFolder,
                analyses.stream().map(each -> each.readOptions).toList(),
                false,
                Part.USUAL_BYTES));
    for (int i = 0; i < plans.size(); i++) {
      ConfiguredAnalysis own = analyses.get(i);
      FilePlan plan = AnalysisRefused.during(own.name, plans.get(i)::requireClear);
      if (!own.analysis.history().isEmpty()) {
        plans.set(
            i,
            AnalysisRefused.during(
                own.name, () -> plan.withHistory(own.analysis.history(), own.readOptions)));
      }
    }
    return new Plan(plans);
  }

  private record Plan(List<FilePlan> plans) implements SourcePlan {
    @Override
    public String description() {
      return TableFiles.count(
          plans.stream().flatMap(plan -> plan.splits().stream()).map(Split::file).toList());
    }

    @Override
    public InputRoles roles(int analysis) {
      return plans.get(analysis).roles();
    }

    @Override
    public Map<Role, String> standIns() {
      return STAND_INS;
    }

    @Override
    public List<String> notes(int analysis) {
      return plans.get(analysis).notes();
    }

    @Override
    public IdleOptions idleOptions(int analysis) {
      return plans
          .get(analysis)
          .idleOptions(/* zoneIsUsed= */ true)
          .addIf(
              true,
              "the input is files, which are sorted and end by themselves",
              "maxDelay",
              "idleAfter",
              "stopAtEnd")
          .addIf(true, "the input is files, which are read whole", "startAt", "acceptGaps")
          .addIf(true, "an Avro file holds its own schema", "schemaRegistry", "avroSchema");
    }

    @Override
    public List<Location> files() {
      return plans.stream().flatMap(plan -> plan.files().stream()).distinct().toList();
    }

    @Override
    public List<StageOutput<ReadingBlock>> read(PBegin begin, int lanes, Poller.Recipe pollers) {
      return SplitSource.read(begin, SharedSplit.of(plans), plans.size(), lanes);
    }
  }
}
