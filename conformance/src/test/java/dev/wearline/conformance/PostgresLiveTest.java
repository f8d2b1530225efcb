package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** PostgreSQL as the output of live jobs. */
class PostgresLiveTest extends WithPostgres {
  private static EveryAnalysis job;

  @BeforeAll
  static void runUnbroken() throws IOException {
    job = EveryAnalysis.over(60, broker, folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void threeKillsAndARestartOfTheDatabaseChangeNoRow(String runner) throws Exception {
    Path checkpoints = folder.resolve("checkpoints-" + runner);
    String output = postgres.address("schema=" + runner);
    String flags = runner + ".anomalies_flags";
    String[] arguments =
        job.arguments("--overwrite", "--checkpointDir=" + checkpoints).toArray(String[]::new);
    job.dawdle();
    for (int kill = 0; kill < 3; kill++) {
      try (Launcher.Running running = Launcher.startJob(runner, output, arguments)) {
        running.await("the start", () -> running.printed().contains("Roles"));
        awaitMoreRows(running, flags);
        if (kill == 1) {
          postgres.stop();
          Thread.sleep(3000);
          postgres.start();
          awaitMoreRows(running, flags);
        }
        assertThat(running.printed(), running.process().isAlive());
      }
    }
    assertThat(
        "the kills came in the job's course",
        postgres.count(flags),
        lessThan((long) job.unbroken().of("anomalies").table("flags").size()));
    job.hurry();

    Launcher.Outcome last = Launcher.startJob(runner, output, arguments).outcome().succeeded();

    for (String name : EveryAnalysis.NAMES) {
      postgres.assertHolds(runner + "." + name + "_", job.unbroken().of(name));
    }
    Secrets.assertNowhere(Postgres.PASSWORD, last.out() + last.err(), checkpoints);
  }

  private static void awaitMoreRows(Launcher.Running running, String table) throws Exception {
    long before = postgres.count(table);
    running.await("more rows", () -> postgres.count(table) > before);
  }

  @Test
  void aRunningRowIsShownButNeverReplacesAFinalOne() throws Exception {
    String output = postgres.address("schema=running");
    String topic = broker.replay("--input=testdata/disks");
    Launcher.run("stats", "--input=testdata/disks", "--window=1d,all", "--output=" + output)
        .succeeded();
    postgres.execute(
        "DELETE FROM running.rates WHERE \"window\" = 'all' AND cohort = (SELECT max(cohort) FROM running.rates)");
    long rows = postgres.count("running.rates WHERE final");

    try (Launcher.Running live =
        Launcher.startJob("flink", output, "stats", topic, "--window=1d,all", "--maxDelay=0")) {
      live.await(
          "running rows",
          () ->
              live.printed().contains("lag 0;")
                  && postgres.count("running.rates WHERE NOT final") > 0);
      live.await(
          "a running summary",
          () ->
              postgres
                  .column("SELECT summary ->> 'finished' FROM running.summary")
                  .contains("false"));
    }

    assertThat(postgres.count("running.rates WHERE final"), is(rows));
  }
}
