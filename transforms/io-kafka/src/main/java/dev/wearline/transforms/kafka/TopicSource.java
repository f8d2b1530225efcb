package dev.wearline.transforms.kafka;

import dev.wearline.transforms.clock.ClockRules;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.LogFiles;
import dev.wearline.transforms.files.LogPlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.job.AnalysisRefused;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.job.Source;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.stream.StreamSource;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PBegin;

/** Kafka topics as a job's input. */
@Internal
public final class TopicSource implements Source {
  @Override
  public Set<String> schemes() {
    return Set.of("kafka");
  }

  @Override
  public boolean isLive() {
    return true;
  }

  @Override
  public List<Table> tables() {
    return List.of(StreamTables.PROGRESS);
  }

  @Override
  public SourcePlan plan(
      List<ConfiguredAnalysis> analyses, Optional<byte[]> saved, Consumer<String> status) {
    ConfiguredAnalysis any = analyses.get(0);
    if (any.log.isEmpty()) {
      return planReadings(analyses, saved, status);
    }
    LogSpec log = any.log.get();
    LogFiles files = new LogFiles(log, any.workingFolder);
    for (EventSource source : log.topics()) {
      LogSpec.within(source.section(), () -> new EventTopic(source, any.run.kafka).check());
    }
    boolean hasFiles = log.settings().hasRegister() || log.topics().size() < log.events().size();
    return new LogPlan(
        analyses,
        any.hasReadings() ? Optional.of(planReadings(analyses, saved, status)) : Optional.empty(),
        files,
        (begin, lanes, pollers) -> StreamSource.read(begin, pollers, analyses.size(), lanes),
        saved.isPresent() && hasFiles
            ? List.of(
                "the lives go on from the files of events and assets as they were when the job first started")
            : List.of());
  }

  private static SourcePlan planReadings(
      List<ConfiguredAnalysis> analyses, Optional<byte[]> saved, Consumer<String> status) {
    ConfiguredAnalysis any = analyses.get(0);
    InputTopics topics = InputTopics.of(analyses);
    Instant startAt = any.reading.stream.startAt(any.reading.roles.zone());
    List<Optional<FilePlan>> histories =
        analyses.stream()
            .map(each -> AnalysisRefused.during(each.name, () -> historyOf(each)))
            .toList();
    TopicPlan plan =
        saved
            .map(bytes -> TopicPlan.resume(topics, waysOf(analyses), bytes))
            .orElseGet(
                () ->
                    new TopicPlanner(
                            topics,
                            waysOf(analyses),
                            any.reading.stream.columns,
                            startAt,
                            any.run.stopAtEnd,
                            status)
                        .plan());
    saved.ifPresent(unused -> plan.requireSameTopics());
    return new Plan(
        topics.addresses()
            + (saved.isPresent() ? " from the last checkpoint" : "")
            + " as the consumer group "
            + topics.group()
            + ",",
        plan,
        histories,
        any.run.stopAtEnd);
  }

  @Override
  public Poller.Recipe pollers(
      List<ConfiguredAnalysis> analyses, byte[] saved, int lanes, Duration pollTime, Crew crew) {
    ConfiguredAnalysis any = analyses.get(0);
    Optional<Poller.Recipe> readings =
        any.hasReadings()
            ? Optional.of(pollersOfReadings(analyses, saved, lanes, pollTime, crew))
            : Optional.empty();
    return any.log.isEmpty()
        ? readings.orElseThrow()
        : (reader, state) ->
            reader == 0
                ? new LogPoller(analyses, readings, lanes, crew, state)
                : readings.orElseThrow().open(reader, state);
  }

  private static Poller.Recipe pollersOfReadings(
      List<ConfiguredAnalysis> analyses, byte[] saved, int lanes, Duration pollTime, Crew crew) {
    TopicPlan plan = TopicPlan.resume(InputTopics.of(analyses), waysOf(analyses), saved);
    List<TopicSettings.Intake> intakes = new ArrayList<>();
    for (ConfiguredAnalysis each : analyses) {
      intakes.add(
          new TopicSettings.Intake(
              plan.options(intakes.size()),
              () -> historyOf(each).map(FilePlan::rows).orElse(PlannedRows.NONE),
              new ClockRules(
                  Micros.of(each.reading.stream.maxDelay()),
                  Micros.of(each.reading.stream.idleAfter()),
                  each.reading.stream.forgetAfter().map(Micros::of).orElse(AssetStates.NEVER),
                  each.ordersByAsset())));
    }
    return plan.toSettings(lanes, Micros.of(pollTime), intakes, crew);
  }

  private static Optional<FilePlan> historyOf(ConfiguredAnalysis own) {
    return own.analysis.history().isEmpty()
        ? Optional.empty()
        : Optional.of(
            FilePlan.ofHistory(own.analysis.history(), own.workingFolder, own.readOptions));
  }

  /** A topic has no last rows, so run-to-failure applies only to the history before one. */
  private static List<ReadOptions> waysOf(List<ConfiguredAnalysis> analyses) {
    boolean anyHistory = analyses.stream().anyMatch(each -> !each.analysis.history().isEmpty());
    return analyses.stream()
        .map(each -> anyHistory ? each.readOptions.withRunToFailure(false) : each.readOptions)
        .toList();
  }

  private record Plan(
      String description, TopicPlan topic, List<Optional<FilePlan>> histories, boolean stopsAtEnd)
      implements SourcePlan {
    @Override
    public InputRoles roles(int analysis) {
      InputRoles own = topic.roles(analysis);
      return histories.get(analysis).map(history -> own.withHistory(history.roles())).orElse(own);
    }

    @Override
    public Map<Role, String> standIns() {
      return Map.of(Role.ASSET, "(topic)", Role.TIME, "(record timestamp)");
    }

    @Override
    public List<String> notes(int analysis) {
      return topic.notes(analysis);
    }

    @Override
    public IdleOptions idleOptions(int analysis) {
      return new IdleOptions()
          .addIf(histories.get(analysis).isEmpty(), "messages are always read as UTF-8", "encoding")
          .addIf(histories.get(analysis).isEmpty(), "it is for files", "sheet", "header")
          .addIf(stopsAtEnd, "a run that stops at the end waits for no partition", "idleAfter");
    }

    @Override
    public List<Location> files() {
      return histories.stream()
          .flatMap(Optional::stream)
          .flatMap(history -> history.files().stream())
          .toList();
    }

    @Override
    public List<String> countNames() {
      return List.of(
          StreamTables.ROWS_LATE,
          StreamTables.ROWS_OUT_OF_ORDER,
          StreamTables.ROWS_REPEATED,
          StreamTables.MESSAGES_LOST,
          StreamTables.VALUES_SKIPPED);
    }

    @Override
    public Map<String, String> warnings(Counts counts) {
      Map<String, String> warnings = new LinkedHashMap<>();
      long lost = counts.get(StreamTables.MESSAGES_LOST);
      if (lost > 0) {
        warnings.put(
            StreamTables.MESSAGES_LOST,
            "the results lack "
                + Plurals.count(lost, "message")
                + " that the broker deleted before the job read them");
      }
      long skipped = counts.get(StreamTables.VALUES_SKIPPED);
      if (skipped > 0) {
        warnings.put(
            StreamTables.VALUES_SKIPPED,
            "skipped "
                + Plurals.count(skipped, "value")
                + " of rare fields, as unreadable or beyond the limit of 1,000 fields;"
                + " name the fields that matter with --measures");
      }
      long outOfOrder = counts.get(StreamTables.ROWS_OUT_OF_ORDER);
      if (outOfOrder > 0) {
        warnings.put(
            StreamTables.ROWS_OUT_OF_ORDER,
            "scored "
                + Plurals.count(outOfOrder, "reading")
                + " after a later one of the same asset, so results may differ from a backfill's; a longer --maxDelay would have waited");
      }
      WrongClocks.warn(counts, warnings);
      return warnings;
    }

    @Override
    public int mostReaders() {
      return topic.partitionCount();
    }

    @Override
    public byte[] toBytes() {
      return topic.toBytes();
    }

    @Override
    public List<StageOutput<ReadingBlock>> read(PBegin begin, int lanes, Poller.Recipe pollers) {
      return StreamSource.read(begin, pollers, histories.size(), lanes);
    }
  }
}
