package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The job jars and the archive of make dist, away from the checkout. */
@Tag("cluster")
class ClusterTest extends WithBroker {
  private static final Map<List<String>, Results> EMBEDDED = new HashMap<>();
  private static Path user;
  private static List<List<String>> jobs;

  @BeforeAll
  static void unpackTheArchive() throws IOException {
    user = Files.createDirectory(folder.resolve("a user's files"));
    Launcher.runIn(
            user,
            Path.of("tar"),
            "--strip-components=1",
            "-xf",
            Launcher.distributed(".tar.gz").toString())
        .succeeded();
    installed("generate", "--kind=disks", "--assets=3000", "--days=40", "--output=disks");
    installed("convert", "--input=disks", "--format=parquet", "--output=disks.parquet");
    installed("train", "--task=rul", "--input=testdata/engines", "--model=engines.json");
    jobs =
        List.of(
            List.of("stats", "--input=disks.parquet"),
            List.of("life", "--input=disks"),
            List.of("anomalies", "--input=testdata/series"),
            List.of("predict", "--input=testdata/engines", "--model=engines.json"));
    for (List<String> job : jobs) {
      EMBEDDED.put(job, embedded(job, "direct"));
    }
  }

  private static void installed(String... arguments) throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(with(List.of(user.resolve("bin/wearline").toString()), arguments));
    command.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    Launcher.start(command.directory(user.toFile())).outcome().succeeded();
  }

  private static Results embedded(List<String> job, String runner) throws IOException {
    Path output = Files.createTempDirectory(user, runner);
    installed(with(job, "--runner=" + runner, "--output=" + output).toArray(String[]::new));
    return new Results(output);
  }

  private static List<String> with(List<String> job, String... more) {
    return Stream.concat(job.stream(), Stream.of(more)).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "flink"})
  void theArchiveRunsEveryEngine(String engine) throws IOException {
    for (List<String> job : jobs.subList(0, 3)) {
      embedded(job, engine).assertEquals(EMBEDDED.get(job), false);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "flink"})
  void aClusterGivesTheSameTablesEvenWhenItLosesAWorker(String engine) throws Exception {
    try (Cluster cluster = clusterOf(engine)) {
      cluster.start();
      for (List<String> job : jobs) {
        Path output = Files.createTempDirectory(user, engine);
        cluster.submit(user, with(job, "--output=" + output.getFileName())).outcome().succeeded();
        new Results(output).assertEquals(EMBEDDED.get(job), false);
      }
      streamToTopics(cluster, engine);
      resumeAStream(cluster, engine);
      Launcher.Running worker = cluster.workers.get(0);
      int tasksBefore = cluster.logOf(worker).split(cluster.signOfWork(), -1).length;
      Launcher.Running running =
          cluster.submit(user, with(jobs.get(1), "--output=survived-" + engine));
      running.await(
          "work on the worker",
          () -> cluster.logOf(worker).split(cluster.signOfWork(), -1).length > tasksBefore + 1);
      Cluster.kill(worker);
      running.outcome().succeeded();
      assertThat("the job outlived its worker", cluster.hasLostAWorker());
      new Results(user.resolve("survived-" + engine))
          .assertEquals(EMBEDDED.get(jobs.get(1)), false);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "flink"})
  void bothWorkersDecodeATopicAndTheLossOfOneChangesNoRow(String engine) throws Exception {
    EveryAnalysis job = EveryAnalysis.over(100, broker, folder);
    Results results = new Results(user.resolve("live-" + engine));
    try (Cluster cluster = clusterOf(engine)) {
      cluster.start();
      Launcher.Running running =
          cluster.submit(
              user,
              job.arguments(
                  "--output=" + results.folder(), "--checkpointDir=live-checkpoints-" + engine));

      for (Launcher.Running worker : cluster.workers) {
        running.await(
            "a reader on each worker", () -> cluster.logOf(worker).contains(" of 2 decodes "));
      }
      running.await("progress", () -> EveryAnalysis.statusLines(running) >= 6);
      job.hurry();
      Cluster.kill(cluster.workers.get(0));
      running.outcome().succeeded();
      assertThat("the job outlived its worker", cluster.hasLostAWorker());
      job.assertGaveItsRows(results);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spark", "flink"})
  void aClusterReadsAndWritesS3AndPostgres(String engine) throws Exception {
    Path own = Files.createTempDirectory(folder, "stores");
    try (ObjectStore s3 = new ObjectStore(own);
        Postgres postgres = new Postgres();
        Cluster cluster = clusterOf(engine)) {
      StoredPlant plant = StoredPlant.in(s3, postgres, own);
      cluster.site.putAll(s3.environment());
      cluster.start();

      cluster.submit(user, plant.arguments(engine)).outcome().succeeded();
      plant.assertGaveItsRows(engine, own);

      String topic = broker.replay("--input=" + user.resolve("testdata/series"));
      Path checkpoints = own.resolve("checkpoints");
      Path file =
          Files.writeString(
              own.resolve("live.yaml"),
              "readings: {input: '%s'}\nanalyses: {anomalies: {}}\noutput: '%s'"
                  .formatted(
                      topic.substring("--input=".length()), postgres.address("schema=live")));
      Launcher.Outcome live =
          cluster
              .submit(
                  user,
                  List.of("run", file.toString(), "--stopAtEnd", "--checkpointDir=" + checkpoints))
              .outcome()
              .succeeded();
      postgres.assertHolds("live.anomalies_", EMBEDDED.get(jobs.get(2)));
      Secrets.assertNowhere(Postgres.PASSWORD, live.out() + live.err(), checkpoints);
    }
  }

  private static Cluster clusterOf(String engine) throws IOException {
    return engine.equals("spark") ? new SparkCluster(folder) : new FlinkCluster(folder);
  }

  private static void streamToTopics(Cluster cluster, String engine) throws IOException {
    String topic = broker.replay("--input=" + user.resolve("testdata/series"));
    String prefix = broker.address(engine);
    Path shared = Files.createTempDirectory(user, "shared");
    cluster
        .submit(
            user,
            List.of(
                "anomalies",
                topic,
                "--stopAtEnd",
                "--output=" + prefix,
                "--tempLocation=" + shared))
        .outcome()
        .succeeded();
    installed("export", "--input=" + prefix, "--output=exported-" + engine);
    new Results(user.resolve("exported-" + engine))
        .assertHolds("flags", EMBEDDED.get(jobs.get(2)).table("flags"));
    assertThat(List.of(shared.toFile().list()), is(empty()));
  }

  /** A job that started over would write its windows again. */
  private static void resumeAStream(Cluster cluster, String engine) throws Exception {
    String topic = broker.replay("--input=" + user.resolve("testdata/disks"));
    Results live = new Results(user.resolve("resumed-" + engine));
    List<String> job =
        List.of(
            "stats",
            topic,
            "--window=1d",
            "--maxDelay=0",
            "--output=" + live.folder(),
            "--checkpointDir=checkpoints-" + engine);
    Launcher.Running first = cluster.submit(user, job);
    first.await("a checkpoint after the rows", () -> first.printed().split("lag 0;").length > 5);
    int rows = live.table("rates").size();
    assertThat(rows, greaterThan(0));
    cluster.stop(first);
    Launcher.Running second = cluster.submit(user, job);
    second.await("the resumed job", () -> second.printed().split("lag 0;").length > 3);
    second.process().destroy();
    assertThat(second.outcome().err(), containsString("Stopped at a checkpoint"));
    cluster.awaitNoJob();
    assertThat(second.printed(), containsString("from the last checkpoint"));
    assertThat(live.table("rates"), hasSize(rows));
  }
}
