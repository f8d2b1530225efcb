package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.AnalysisRefused;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.Source;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PBegin;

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
    List<FilePlan> plans =
        new ArrayList<>(
            FilePlan.planEach(
                any.reading.input.inputs,
                any.workingFolder,
                analyses.stream().map(each -> each.readOptions).toList(),
                false,
                FilePlan.SPLIT_BYTES));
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
      return Plurals.count(files().size(), "file");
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
