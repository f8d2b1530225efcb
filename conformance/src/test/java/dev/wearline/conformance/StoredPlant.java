package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A plant whose readings and fleet file are in S3, and whose work orders and register are in
 * PostgreSQL.
 *
 * @param expected the results of the same plant from local files
 */
record StoredPlant(ObjectStore s3, Postgres postgres, Results expected) {
  static final String FLEET_FILE = "s3://fleet/plant/fleet.yaml";

  static StoredPlant in(ObjectStore s3, Postgres postgres, Path parent) throws Exception {
    Path files = parent.resolve("plant");
    Launcher.run("generate", "--kind=plant", "--assets=20", "--days=120", "--output=" + files)
        .succeeded();
    s3.put("plant/readings.csv", Files.readAllBytes(files.resolve("readings.csv")));
    postgres.load(
        "orders",
        "id text PRIMARY KEY, start timestamp, equipment varchar(8), type text, component text",
        files.resolve("orders.csv"));
    postgres.load(
        "register",
        "pump text, model text, site text, installed timestamp, retired timestamp",
        files.resolve("register.csv"));
    s3.put(
        "plant/fleet.yaml",
        Files.readString(files.resolve("_fleet.yaml"))
            .replace("orders.csv", "'" + postgres.address("table=orders") + "'")
            .replace("register.csv", "'" + postgres.address("table=register") + "'")
            .getBytes(UTF_8));
    return new StoredPlant(
        s3,
        postgres,
        Launcher.job("direct", parent, "run", files.resolve("_fleet.yaml").toString()));
  }

  /** Writes to a folder in S3 and to a schema, which both have this name. */
  List<String> arguments(String name) {
    return List.of(
        "run",
        FLEET_FILE,
        "--output=s3://fleet/" + name,
        "--output=" + postgres.address("schema=" + name));
  }

  void assertGaveItsRows(String name, Path parent) throws Exception {
    Results stored = s3.download(name, parent);
    assertThat(expected.of("life").table("forecasts"), is(not(empty())));
    for (String analysis : List.of("stats", "life", "fleet")) {
      stored.of(analysis).assertEquals(expected.of(analysis), false);
      postgres.assertHolds(name + "." + analysis + "_", stored.of(analysis));
    }
  }
}
