package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** PostgreSQL as an input, alone and with S3, and the SQL of the recipes. */
class PostgresInputTest extends WithPostgres {
  private static ObjectStore s3;
  private static StoredPlant plant;

  @BeforeAll
  static void storeThePlant() throws Exception {
    s3 = new ObjectStore(folder);
    plant = StoredPlant.in(s3, postgres, folder);
  }

  @AfterAll
  static void stopS3() {
    if (s3 != null) {
      s3.close();
    }
  }

  @OnEveryRunner
  void aPlantInS3AndPostgresGivesTheRowsOfItsFiles(String runner) throws Exception {
    List<String> job = plant.arguments(runner);
    Launcher.Outcome outcome =
        Launcher.startJob(
                s3.environment(), runner, folder.resolve(runner), job.toArray(String[]::new))
            .outcome()
            .succeeded();

    plant.assertGaveItsRows(runner, folder);
    assertThat(outcome.err(), containsString("events and assets from 2 tables"));
    Secrets.assertNowhere(Postgres.PASSWORD, outcome.out() + outcome.err(), folder.resolve(runner));
  }

  @Test
  void aLiveJobReadsItsLogFromTablesAndKeepsNoPassword() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("live.yaml"),
            """
        readings: {input: '%s'}
        events: [{input: '%s', asset: equipment, time: start, kind: {column: type, failure: [PM01], replacement: [PM02]}}]
        analyses: {life: {form: 2p}}
        """
                .formatted(
                    broker
                        .replay(readings("pumps.csv"), "--asset=asset", "--time=ts")
                        .substring("--input=".length()),
                    postgres.address("table=orders")));
    Path checkpoints = folder.resolve("checkpoints");

    Results live =
        Launcher.job(
            "spark",
            folder,
            "run",
            file.toString(),
            "--stopAtEnd",
            "--checkpointDir=" + checkpoints);

    assertThat(live.of("life").where("lives", "failed", "1"), is(not(empty())));
    Secrets.assertNowhere(Postgres.PASSWORD, "", checkpoints, live.folder());
  }

  /** More rows than one fetch takes, with times, numbers, flags and missing cells. */
  private static String readings(String name) throws IOException {
    List<String> lines = new ArrayList<>(List.of("asset,ts,heat,failure"));
    Random random = new Random(21);
    for (int i = 0; i < 3000; i++) {
      lines.add(
          "P00%s,%s,%s,false"
              .formatted(
                  i % 3 + 1,
                  Instant.parse("2024-01-01T00:00:00.25Z").plusSeconds(1800L * i),
                  i % 50 == 0 ? "" : 1e16 * random.nextGaussian()));
    }
    lines.add("P001,2024-04-01T00:00:00Z,0.5,true");
    return "--input=" + Files.write(folder.resolve(name), lines);
  }

  @Test
  void typedReadingsGiveTheRowsOfTheirFileWhateverTheServersTimeZone() throws Exception {
    String file = readings("typed.csv");
    postgres.execute("CREATE SCHEMA \"Site 1\"");
    postgres.load(
        "\"Site 1\".\"a\"\"; --\"",
        "asset text, ts timestamptz, heat float8, failure boolean",
        folder.resolve("typed.csv"));
    String table = "--input=" + postgres.address("schema=Site%201&table=a\"; --");

    for (String command : List.of("stats", "anomalies")) {
      Launcher.job(
              "direct",
              folder,
              command,
              table,
              "--failure=failure",
              "--asset=asset",
              "--time=ts",
              "--measures=heat")
          .assertEquals(
              Launcher.job(
                  "direct",
                  folder,
                  command,
                  file,
                  "--failure=failure",
                  "--asset=asset",
                  "--time=ts",
                  "--measures=heat"),
              false);
    }
  }

  @Test
  void numbersIntervalsAndJsonEntriesHaveTheirStoredValues() throws Exception {
    postgres.execute(
        """
    CREATE TABLE trucks AS SELECT 'T1' AS truck, timestamptz '2024-01-01Z' + i * interval '1h' AS ts, 12.105::numeric(6, 3) AS volts,
      '3,7' AS codes, interval '2 days 120 minutes' AS run, '{"motor": {"it''s": 900}}'::jsonb AS payload FROM generate_series(1, 20) i;
    ALTER TABLE trucks ADD PRIMARY KEY (ts)
    """);
    String[] job = {
      "stats",
      "--input=" + postgres.address("table=trucks"),
      "--asset=truck",
      "--time=ts",
      "--window=all",
      "--measures=volts,codes,run,payload.motor.it's"
    };

    Launcher.job("direct", folder, job)
        .assertHolds(
            "measures",
            List.of(
                Results.row("measure,max", "codes", 3.7),
                Results.row("measure,max", "payload.motor.it's", 900),
                Results.row("measure,max", "run", 50),
                Results.row("measure,max", "volts", 12.105)));
    job[5] = "--measures=payload.rotor";
    Launcher.startJob("direct", folder.resolve("mistyped"), job)
        .outcome()
        .refused("has no such column");
  }

  @Test
  void aTableWithoutRowsGetsAWarning() throws Exception {
    postgres.execute("CREATE TABLE hidden (asset text, ts timestamptz, heat float8)");

    Launcher.Outcome outcome =
        Launcher.startJob(
                "direct",
                folder.resolve("none"),
                "stats",
                "--input=" + postgres.address("table=hidden"),
                "--asset=asset",
                "--time=ts",
                "--measures=heat")
            .outcome();

    assertThat(outcome.succeeded().err(), containsString("Warning: the input had no rows"));
  }

  @Test
  void aTableThatIsLargerThanTheHeapIsStreamed() throws Exception {
    postgres.execute(
        """
        CREATE VIEW large AS SELECT 'P' || i % 10 AS asset, timestamptz '2024-01-01Z' + i * interval '1s' AS ts,
          i % 7 AS heat, repeat('x', 1000) AS remark FROM generate_series(1, 400000) i
        """);
    Results results = new Results(folder.resolve("large"));

    Launcher.runInHeap(
            "300m",
            "stats",
            "--input=" + postgres.address("table=PUBLIC.Large"),
            "--asset=asset",
            "--time=ts",
            "--measures=heat",
            "--output=" + results.folder())
        .succeeded();

    assertThat(results.summary().get("rows_used").asInt(), is(400_000));
  }

  @Test
  void aTableThatCannotBeReadIsRefusedBeforeTheWork() throws Exception {
    postgres.execute("CREATE USER guest PASSWORD '" + Postgres.PASSWORD + "'");
    String output = "--output=" + folder.resolve("never");

    Launcher.run("stats", "--input=" + postgres.address("table=odrers"), output)
        .refused("did you mean public.orders?");
    Launcher.run("stats", "--input=" + postgres.address("table=orders&sslmode=require"), output)
        .refused("check sslmode");
    Launcher.run("stats", "--input=jdbc:" + postgres.address("table=orders"), output)
        .refused("start a database's address with postgresql://");
    Launcher.run("stats", "--input=host=127.0.0.1 password=secret", output).refused("password=***");
    Launcher.run("stats", "--input=" + postgres.address(""), output)
        .refused("an input needs ?table=NAME");
    Launcher.run(
            "stats",
            "--input=" + postgres.address("table=orders").replace("admin", "guest"),
            output)
        .refused("the user lacks a right");
  }

  @Test
  void theRecipesInSqlAnswerAsTheFilesDo() throws Exception {
    Path disks = folder.resolve("disks");
    Launcher.run("generate", "--kind=disks", "--assets=10000", "--days=20", "--output=" + disks)
        .succeeded();
    Results files =
        Launcher.job(
            "direct",
            folder,
            "stats",
            "--input=" + disks,
            "--window=1d,all",
            "--output=" + postgres.address(""));
    String[] queries =
        Files.readString(Launcher.HOME.resolve("docs/recipes.md"))
            .replaceAll("(?s).*```sql(.*?);\\s*```.*", "$1")
            .split(";");

    Results.assertSame(
        "failures",
        files.where("failures", "window", "1d").stream()
            .filter(row -> row.get("failures").matches("[234]"))
            .toList(),
        postgres.rows(queries[0]).stream()
            .map(row -> Results.row("ts,group,failures", row.values().toArray()))
            .toList());
    Results.assertSame(
        "top_cohorts", files.where("top_cohorts", "window", "all"), postgres.rows(queries[1]));
    Results.assertSame(
        "ages_by_outcome",
        files.where("ages_by_outcome", "window", "all"),
        postgres.rows(queries[2]));
  }
}
