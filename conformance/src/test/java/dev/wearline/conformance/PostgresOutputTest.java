package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** PostgreSQL as the output of batch runs. */
class PostgresOutputTest extends WithPostgres {
  private static final String DISKS = "--input=testdata/disks";
  private static final String ASSET = "--asset=asset";
  private static final String TIME = "--time=ts";
  private static final String HEAT = "--measures=heat";
  private static final String ATTACK = "x'); drop table measures; --";

  private static String output(String schema) {
    return "--output=" + postgres.address("schema=" + schema);
  }

  /** Two pumps with odd names, and a row that is rejected. */
  private static Path pumps(int days) throws IOException {
    List<String> lines = new ArrayList<>(List.of("asset,ts,cohort,age,failure,heat,label"));
    for (int day = 1; day <= days; day++) {
      for (String asset : List.of(ATTACK, "Pumpe \\N ü\t😀")) {
        lines.add(
            "%s,2024-01-%02dT00:00:00.000001Z,%s,%d,0,%s,0"
                .formatted(asset, day, asset, 24 * day, day == 25 ? 900 : 50 + day % 3 / 7.0));
      }
    }
    lines.addAll(List.of("P9,never,c,1,0,1,0", "P8,2024-01-01T00:00:00Z,c,1,0,hot,0"));
    return Files.write(Files.createTempFile(folder, "pumps", ".csv"), lines);
  }

  @OnEveryRunner
  void everyTableEqualsItsFileAndARerunAddsNoRow(String runner) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
            readings: {input: '%s', asset: asset, time: ts, measures: heat, cohort: cohort, group: asset, age: age, failure: failure, label: label}
            analyses:
              stats: {window: [1d, all], measures: heat}
              anomalies: {measures: heat}
              trend: {limit: heat=1000}
              health: {}
            """
                .formatted(pumps(28)));
    for (int run = 0; run < 2; run++) {
      Results files = Launcher.job(runner, folder, "run", file.toString(), output(runner));
      for (String name : List.of("stats", "anomalies", "trend", "health")) {
        postgres.assertHolds(runner + "." + name + "_", files.of(name));
      }
    }
    postgres.assertHolds(
        runner + ".",
        Launcher.job(runner, folder, "life", DISKS, "--minFailures=2", output(runner)));

    assertThat(
        postgres.column("SELECT asset FROM " + runner + ".anomalies_flags"), hasItem(ATTACK));
    assertThat(postgres.count(runner + ".stats_rejects"), is(1L));
    assertThat(
        postgres.column("SELECT ts FROM " + runner + ".trend_latest_trends WHERE asset <> 'P8'"),
        contains("2024-01-28T00:00:00.000001Z", "2024-01-28T00:00:00.000001Z"));
    assertThat(postgres.count(runner + ".stats_quality"), greaterThan(0L));
    assertThat(
        postgres.column("SELECT ts FROM " + runner + ".health_latest_health WHERE asset <> 'P8'"),
        contains("2024-01-28T00:00:00.000001Z", "2024-01-28T00:00:00.000001Z"));
    assertThat(
        postgres.column(
            "SELECT DISTINCT pg_typeof(ts)::text || ', ' || pg_typeof(rul) FROM "
                + runner
                + ".forecasts"),
        contains("timestamp with time zone, double precision"));
  }

  @Test
  void theViewsHoldTheLastRows() throws Exception {
    Results files =
        Launcher.job("direct", folder, "life", DISKS, "--minFailures=2", output("views"));

    Map<String, String> forecasts = new TreeMap<>();
    files.table("forecasts").forEach(row -> forecasts.put(row.get("asset"), row.get("ts")));
    Map<String, String> fits = new TreeMap<>();
    files.table("fits").forEach(row -> fits.put(row.get("cohort"), row.get("ts")));
    assertThat(
        postgres.column("SELECT ts FROM views.latest_forecasts ORDER BY asset"),
        is(List.copyOf(forecasts.values())));
    assertThat(
        postgres.column("SELECT ts FROM views.latest_fits GROUP BY cohort, ts ORDER BY cohort"),
        is(List.copyOf(fits.values())));
  }

  @Test
  void commandsWithoutAnEngineWriteToo() throws Exception {
    Path lives =
        Files.writeString(
            folder.resolve("lives.csv"), "age,failed\n10,1\n25,1\n31,0\n40,1\n52,1\n60,0\n70,1\n");
    Results fitted = new Results(folder.resolve("fitted"));
    Launcher.run("fit", "--input=" + lives, "--output=" + fitted.folder(), output("fitted"))
        .succeeded();
    String prefix = broker.address("to-export");
    Results stats = Launcher.job("direct", folder, "stats", DISKS, "--output=" + prefix);
    Launcher.run("export", "--input=" + prefix, output("exported")).succeeded();

    postgres.assertHolds("fitted.", fitted);
    postgres.assertHolds("exported.", stats);
  }

  @Test
  void overwriteReplacesTheRowsOfOurTablesAlone() throws Exception {
    postgres.execute("CREATE SCHEMA mixed; CREATE TABLE mixed.orders AS SELECT 1 AS id");
    Launcher.run("stats", DISKS, output("mixed")).succeeded();
    long rates = postgres.count("mixed.rates");
    Launcher.run("anomalies", "--input=" + pumps(28), ASSET, TIME, HEAT, output("mixed"))
        .succeeded();
    String[] fewer = {"anomalies", "--input=" + pumps(10), ASSET, TIME, HEAT, output("mixed")};

    assertThat(
        Launcher.run(fewer).succeeded().err(),
        containsString("of earlier runs; --overwrite removes"));
    postgres.assertHolds(
        "mixed.",
        Launcher.job(
            "direct",
            folder,
            Stream.concat(Stream.of(fewer), Stream.of("--overwrite")).toArray(String[]::new)));
    assertThat(postgres.count("mixed.orders"), is(1L));
    assertThat(postgres.count("mixed.rates"), is(rates));
    assertThat(
        Launcher.run("stats", DISKS, output("mixed")).succeeded().err(),
        containsString("anomalies has written to the table rejects"));
  }

  @Test
  void aLoadThatFailsLeavesTheDatabaseAndTheFolderAsTheyWere() throws Exception {
    Results before = Launcher.job("direct", folder, "stats", DISKS, output("whole"));
    // The table that is loaded last takes no row.
    postgres.execute("ALTER TABLE whole.quality ADD CHECK (count < 0) NOT VALID");
    String summary = before.summary().toString();

    Launcher.Outcome failed =
        Launcher.run(
            "stats",
            "--input=" + pumps(9),
            ASSET,
            TIME,
            HEAT,
            "--overwrite",
            output("whole"),
            "--output=" + before.folder());

    assertThat(failed.err(), containsString("violates check constraint"));
    assertThat(failed.status(), is(not(0)));
    assertThat(before.summary().toString(), is(summary));
    postgres.assertHolds("whole.", before);
  }

  @Test
  void columnsThatAnOlderTableLacksAreAddedEvenToItsKey() throws Exception {
    String[] job = {"anomalies", "--input=" + pumps(28), ASSET, TIME, HEAT, output("older")};
    Launcher.job("direct", folder, job);
    postgres.execute(
        """
        ALTER TABLE older.quality DROP text;
        ALTER TABLE older.rejects DROP item, ADD UNIQUE NULLS NOT DISTINCT (source, position)
        """);

    postgres.assertHolds("older.", Launcher.job("direct", folder, job));
  }

  @Test
  void textThatTheServerCannotHoldStillArrives() throws Exception {
    Random random = new Random(21);
    String longName =
        random.ints(5000, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining());
    String message = "{\"asset\":\"%s\",\"ts\":\"2024-01-01T00:00:00Z\",\"heat\":1}";
    Path input =
        Files.write(
            folder.resolve("odd.jsonl"),
            List.of(message.formatted("a\\u0000b"), message.formatted(longName)));

    Launcher.run("anomalies", "--input=" + input, ASSET, TIME, output("odd%20\"name\""))
        .succeeded();

    assertThat(
        postgres.column("SELECT asset FROM \"odd \"\"name\"\"\".flags"),
        containsInAnyOrder(
            is("a" + (char) 0xFFFD + "b"), containsString("cut from 5000 characters")));
  }

  @Test
  void aTableOfTheUsersWithOneOfOurNamesIsLeftAlone() throws Exception {
    postgres.execute("CREATE SCHEMA taken; CREATE TABLE taken.rates AS SELECT 'EUR' AS currency");

    Launcher.run("stats", DISKS, "--overwrite", output("taken"))
        .refused("is not the table that this run writes");

    assertThat(postgres.rows("SELECT * FROM taken.rates"), contains(Map.of("currency", "EUR")));
    assertThat(
        postgres.column("SELECT tablename FROM pg_tables WHERE schemaname = 'taken'"),
        contains("rates"));
  }

  @Test
  void theLoginComesFromTheAddressOrTheEnvironment() throws Exception {
    postgres.execute("CREATE USER odd PASSWORD 'p@ss/w:rd?'; CREATE SCHEMA odd AUTHORIZATION odd");
    String place = "127.0.0.1:" + postgres.port + "/postgres";

    Launcher.startWith(
            Map.of("PGUSER", "odd", "PGPASSWORD", "p@ss/w:rd?"),
            "stats",
            DISKS,
            "--output=postgresql://" + place)
        .outcome()
        .succeeded();
    for (String password : List.of("p@ss/w:rd?", "p%40ss%2Fw%3Ard%3F")) {
      Path files = Files.createTempDirectory(folder, "login");
      Launcher.Outcome outcome =
          Launcher.run(
                  "stats",
                  DISKS,
                  "--output=postgresql://odd:" + password + "@" + place,
                  "--output=" + files)
              .succeeded();
      Secrets.assertNowhere(password.substring(4), outcome.out() + outcome.err(), files);
    }

    assertThat(postgres.count("odd.rates"), greaterThan(0L));
  }

  @Test
  void aServerThatWillNotDoIsRefusedBeforeTheWork() throws Exception {
    postgres.execute("CREATE USER guest PASSWORD '" + Postgres.PASSWORD + "'");
    String good = output("refused");
    try (Relay old =
            new Relay(
                postgres.port, chunk -> chunk.replaceFirst("(server_version\0)\\d\\d", "$114"));
        Relay silent = new Relay(postgres.port, chunk -> "")) {
      Map<String, String> faults =
          Map.of(
              good.replace("admin", "guest"), "the user lacks a right",
              good.replace("admin", "nobody"), "refused the user or password",
              good.replace("/postgres?", "/absent?"), "database \"absent\" does not exist",
              good.replace("schema", "shema"), "it takes schema=NAME",
              good.replace("schema", "table"), "names a table",
              good.replace(":" + postgres.port, ":" + Broker.freePort()), "does not answer",
              good.replace(":" + postgres.port, ":" + silent.port()), "does not answer",
              good.replace(":" + postgres.port, ":" + old.port()),
                  "is PostgreSQL 14, but results need version 15");
      for (Map.Entry<String, String> fault : faults.entrySet()) {
        assertThat(
            Launcher.run("stats", DISKS, fault.getKey()).refused(fault.getValue()).err(),
            not(containsString(Postgres.PASSWORD)));
      }
    }
    assertThat(postgres.count("pg_namespace WHERE nspname = 'refused'"), is(0L));
  }
}
