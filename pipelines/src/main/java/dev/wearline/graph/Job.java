package dev.wearline.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.engine.Engine;
import dev.wearline.results.StatusFolder;
import dev.wearline.transforms.buckets.Buckets;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.job.Source;
import dev.wearline.transforms.opinion.LatestOpinions;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Witness;
import dev.wearline.transforms.order.Stages;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.sink.PartWriter;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.storage.Passwords;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowWriter;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link Launch} with its analyses made from the registry. Each process makes it once. */
public final class Job {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, Job> MADE = new ConcurrentHashMap<>();

  /** The launch as JSON. */
  final String text;

  final Launch launch;
  final List<ConfiguredAnalysis> analyses;
  private final List<AnalysisPlan> plans;
  private final Source source;

  /** By reader. They outlast a poller, which Spark may make anew for every micro-batch. */
  private final Map<Integer, CheckpointChores> chores = new ConcurrentHashMap<>();

  private Job(
      String text, Launch launch, List<ConfiguredAnalysis> analyses, List<AnalysisPlan> plans) {
    this.text = text;
    this.launch = launch;
    this.analyses = analyses;
    this.plans = plans;
    source = analyses.get(0).source();
  }

  /** The job in the process that starts it, which has made the analyses already. */
  public static Job of(Launch launch, List<ConfiguredAnalysis> analyses, List<AnalysisPlan> plans) {
    try {
      Job job = new Job(JSON.writeValueAsString(launch), launch, analyses, plans);
      MADE.put(job.text, job);
      return job;
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The job on a worker, or after an engine has restored its graph. */
  static Job from(String text) {
    return MADE.computeIfAbsent(text, unused -> parse(latest(text)));
  }

  /**
   * Spark resumes with the graph, and so the launch, of the job's first start. This leaves the
   * present launch where its workers look, so that changed options take effect.
   */
  public void supersedeEarlierStarts() throws IOException {
    latestOf(launch).replaceWith(text.getBytes(UTF_8));
  }

  private static String latest(String text) {
    try {
      Location file = latestOf(JSON.readValue(text, Launch.class));
      if (!file.exists()) {
        return text;
      }
      try (InputStream in = file.open(0)) {
        return new String(in.readAllBytes(), UTF_8);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Location latestOf(Launch launch) {
    return Location.of(launch.statusFolder()).child("launch.json");
  }

  static Job parse(String text) {
    try {
      Launch launch = JSON.readValue(text, Launch.class);
      List<ConfiguredAnalysis> analyses =
          launch.spec().configure(launch.attachments(), Path.of(launch.workingFolder()));
      return new Job(
          text,
          launch,
          analyses,
          IntStream.range(0, analyses.size())
              .mapToObj(i -> analyses.get(i).plan(launch.roles().get(i)))
              .toList());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Where a live job's workers leave the rows of an analysis that the driver needs. */
  public StatusFolder status(int analysis) {
    return new StatusFolder(
        Location.of(launch.statusFolder()).child(launch.ids().get(analysis)),
        keptTables(analysis),
        tablesForTheOverview(analysis));
  }

  /**
   * The tables that the driver needs. The counts come last, so they never report an unwritten row.
   */
  public List<Table> keptTables(int analysis) {
    return Stream.of(
            plans.get(analysis).shown(),
            tablesForTheOverview(analysis),
            source.tables(),
            List.of(Rejects.TABLE, Counts.TABLE))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** The tables of which the driver needs every row, to make those of a fleet file's overview. */
  private List<Table> tablesForTheOverview(int analysis) {
    if (analyses.get(analysis).isOverview()) {
      return plans.get(analysis).shown();
    }
    return hasOverview() ? List.of(Alerts.TABLE, Opinion.TABLE) : List.of();
  }

  private boolean hasOverview() {
    return launch.spec().analyses().containsKey(Overview.NAME);
  }

  /** None unless the job has an overview, which alone needs an analysis's opinions. */
  List<Witness> witnesses(int analysis) {
    return hasOverview() ? analyses.get(analysis).analysis.testimony().witnesses() : List.of();
  }

  /** The tables that an analysis's outputs get. */
  public static List<Table> tablesOf(AnalysisPlan plan, Source source) {
    return Stream.of(plan.tables(), source.tables(), List.of(Rejects.TABLE, Quality.TABLE))
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  Stages stages(int analysis) {
    return plans.get(analysis).stages().apply(ReadingPacker.flow(launch.lanes()));
  }

  Optional<InitialState> initialState() {
    return launch.initialState().isEmpty()
        ? Optional.empty()
        : Optional.of(new InitialState(Location.of(launch.initialState())));
  }

  /** How the driver asks the readers to stop at a checkpoint. */
  public StopRequest stopRequest() {
    return new StopRequest(Location.of(launch.statusFolder()), launch.readers());
  }

  /** The buckets for state that is written to them from this setting on. */
  Buckets buckets(Engine.Bucketing least) {
    return new Buckets(launch.buckets(), launch.bucketing().compareTo(least) >= 0);
  }

  Poller openPoller(int reader, byte @Nullable [] saved) {
    Buckets buckets = buckets(Engine.Bucketing.THE_SOURCE);
    Poller.Recipe own =
        source.pollers(
            analyses,
            Base64.getDecoder().decode(launch.sourcePlan()),
            launch.lanes(),
            Duration.ofMillis(launch.pollMillis()),
            new Crew(launch.readers(), launch.ids(), launch.statusFolder(), buckets));
    Poller poller =
        initialState()
            .map(state -> state.before(own, launch.ids()))
            .orElse(own)
            .open(reader, saved);
    return new RefusalsEndTheJob(
        launch.checkpoints().isEmpty()
            ? poller
            : new CheckpointedPoller(
                poller,
                chores.computeIfAbsent(
                    reader,
                    unused ->
                        new CheckpointChores(
                            reader,
                            stopRequest(),
                            buckets,
                            Stream.of(launch.checkpoints(), launch.initialState())
                                .filter(folder -> !folder.isEmpty())
                                .flatMap(folder -> Location.of(folder).local().stream())
                                .toList(),
                            Engine.installed(),
                            new Rest(System::currentTimeMillis)))));
  }

  /**
   * The address that a worker is given. A graph that goes into checkpoints must not hold a
   * password.
   */
  String forWorkers(String address) {
    return source.isLive() && Engine.find().map(Engine::resumesItsOldGraph).orElse(true)
        ? OutputOptions.shown(address)
        : Passwords.unmask(address);
  }

  RowWriter serverWriter(int analysis, String given) {
    ConfiguredAnalysis own = analyses.get(analysis);
    // A resumed job may have another login or other options than its graph was made with.
    String address =
        own.run.output.servers().stream()
            .filter(typed -> OutputOptions.shown(typed).equals(given))
            .findFirst()
            .orElse(given);
    return Registry.sink(address)
        .orElseThrow()
        .at(address, own.section(), own.run.kafka)
        .writer(tablesOf(plans.get(analysis), source), own.run.stopAtEnd || !source.isLive());
  }

  /** The servers that workers write to. */
  List<String> serversOfWorkers(int analysis) {
    return analyses.get(analysis).run.output.servers().stream()
        .filter(address -> source.isLive() || Registry.loader(address).isEmpty())
        .toList();
  }

  RowWriter partWriter(int analysis) {
    ConfiguredAnalysis own = analyses.get(analysis);
    TableFormat format = TableFormat.named(own.run.output.format);
    List<Table> tables = tablesOf(plans.get(analysis), source);
    Stream<PartFolder> results =
        own.run.output.folders(own.section()).stream()
            .map(name -> Location.of(name, own.workingFolder))
            .distinct()
            .map(folder -> new PartFolder(folder, format, tables, !own.run.stopAtEnd));
    return new LatestOpinions(witnesses(analysis))
        .before(
            new PartWriter(Stream.concat(results, Stream.of(status(analysis).inbox())).toList()));
  }
}
