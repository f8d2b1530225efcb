package dev.wearline.conformance;

import static dev.wearline.conformance.DuckDb.duckDb;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One fleet gives every analysis the same rows, whatever shape it is kept in. */
class ShapesTest extends WithBroker {
  private static final String WIDE = "asset: who";
  private static final String PATTERN = "(?<asset>.+):(?<measure>.+)";
  private static final String LONG = "tag: tag, tagPattern: '" + PATTERN + "'";
  private static final List<String> SHAPES = List.of("long", "json", "avro", "parquet");
  private static final Map<Long, Case> CASES = new HashMap<>();

  private record Case(ShapedFleet fleet, Path folder, Results expected) {}

  private static Case caseOf(long seed) throws Exception {
    if (!CASES.containsKey(seed)) {
      Path own = Files.createTempDirectory(folder, "shapes");
      ShapedFleet fleet = new ShapedFleet(seed);
      Path wide = Files.writeString(own.resolve("wide"), fleet.wideCsv());
      fleet.writeLongForm(own.resolve("long"));
      fleet.writeAvro(own.resolve("avro"));
      Files.write(
          own.resolve("json"),
          fleet.jsonMessages().stream()
              .map(message -> new String(message.getValue(), UTF_8))
              .toList());
      duckDb(
          "COPY (SELECT who, \"at\", hours, failed, {heat: \"m.heat\", vib: \"m.vib\"} AS m FROM read_csv('%s')) TO '%s' (FORMAT parquet)"
              .formatted(wide, own.resolve("parquet")));
      Launcher.run(
              "train",
              "--task=rul",
              "--input=" + wide,
              "--asset=who",
              "--time=at",
              "--age=hours",
              "--failure=failed",
              "--model=" + own.resolve("model.json"))
          .succeeded();
      CASES.put(seed, new Case(fleet, own, run("direct", own, "wide", WIDE)));
    }
    return CASES.get(seed);
  }

  private static Results run(String runner, Path own, String input, String keys)
      throws IOException {
    Path file =
        Files.writeString(
            own.resolve("fleet.yaml"),
            """
        readings: {input: '%s', time: at, age: hours, failure: failed, %s}
        analyses:
          stats: {window: [1d, all]}
          life: {minFailures: 3}
          anomalies: {}
          trend: {limit: [m.heat=68, m.vib=3]}
          predict: {model: model.json}
        """
                .formatted(
                    input.replace("--input=", ""),
                    keys + (input.contains("kafka:") ? ", stopAtEnd: true" : "")));
    return Launcher.job(runner, own, "run", file.toString());
  }

  private static void check(long seed, String runner, String shape, boolean fromKafka)
      throws Exception {
    Case one = caseOf(seed);
    try (LocalRegistry registry = new LocalRegistry()) {
      registry.answers.put("/schemas/ids/7", Map.of("schema", ShapedFleet.SCHEMA.toString()));
      String input =
          !fromKafka
              ? shape
              : switch (shape) {
                case "long" ->
                    broker.replay(
                        "--input=" + one.folder.resolve(shape),
                        "--time=at",
                        "--tag=tag",
                        "--tagPattern=" + PATTERN);
                case "json" -> broker.send(2, one.fleet.jsonMessages());
                case "avro" ->
                    broker.send(2, one.fleet.avroMessages(bytes -> LocalRegistry.framed(7, bytes)));
                default ->
                    broker.replay(
                        "--input=" + one.folder.resolve(shape), "--time=at", "--asset=who");
              };
      Results actual =
          run(
              runner,
              one.folder,
              input,
              (shape.equals("long") ? LONG : WIDE)
                  + (fromKafka && shape.equals("avro")
                      ? ", schemaRegistry: '" + registry.address() + "'"
                      : ""));
      for (String analysis : List.of("stats", "life", "anomalies", "trend", "predict")) {
        for (String table : one.expected.of(analysis).tableNames()) {
          List<Map<String, String>> expected = withValues(one.expected.of(analysis), table);
          if (expected.isEmpty()) {
            assertThat(table, actual.of(analysis).table(table), is(empty()));
          } else {
            Results.assertSame(
                analysis + " " + table, withValues(actual.of(analysis), table), expected);
          }
        }
      }
      assertThat(actual.of("anomalies").table("alerts"), is(not(empty())));
      assertThat(
          actual.of("anomalies").where("flags", "value", "").isEmpty(), is(shape.equals("long")));
    }
  }

  private static List<Map<String, String>> withValues(Results results, String table)
      throws IOException {
    return results.table(table).stream()
        .filter(row -> !"".equals(row.get("value")))
        .sorted(Comparator.comparing(Object::toString))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "direct,long,false",
    "direct,json,false",
    "flink,avro,false",
    "spark,parquet,false",
    "flink,long,true",
    "direct,json,true",
    "direct,avro,true"
  })
  void someOnEachRunner(String runner, String shape, boolean fromKafka) throws Exception {
    check(1, runner, shape, fromKafka);
  }

  @Tag("soak")
  @ParameterizedTest
  @CsvSource({"2,direct", "3,spark", "4,flink"})
  void allOnEveryRunner(long seed, String runner) throws Exception {
    for (String shape : SHAPES) {
      check(seed, runner, shape, false);
      check(seed, runner, shape, true);
    }
  }

  @Test
  void avroMessagesAreReadByAGivenSchemaWithOrWithoutAFrame() throws Exception {
    Case one = caseOf(1);
    int[] count = {0};
    String input =
        broker.send(
            1,
            one.fleet.avroMessages(
                bytes -> count[0]++ % 2 == 0 ? bytes : LocalRegistry.framed(7, bytes)));
    Path schema = Files.writeString(folder.resolve("reading.avsc"), ShapedFleet.SCHEMA.toString());
    Results results =
        Launcher.job(
            "direct",
            folder,
            "anomalies",
            input,
            "--stopAtEnd",
            "--asset=who",
            "--time=at",
            "--measures=m.heat,m.vib",
            "--avroSchema=" + schema);
    assertThat(withValues(results, "flags"), is(withValues(one.expected.of("anomalies"), "flags")));
  }

  @Test
  void aRegistryIsAskedWithALoginAndAgainAfterAFault() throws Exception {
    try (LocalRegistry registry = new LocalRegistry()) {
      registry.login = "user:secret";
      registry.answers.put(
          "/subjects/values/versions/1",
          Map.of(
              "schema",
              "{\"type\":\"record\",\"name\":\"V\",\"fields\":[{\"name\":\"t\",\"type\":\"int\"}]}"));
      registry.answers.put(
          "/schemas/ids/1",
          Map.of(
              "schema",
              "{\"type\":\"record\",\"name\":\"R\",\"fields\":[{\"name\":\"m\",\"type\":\"V\"}]}",
              "references",
              List.of(Map.of("name", "V", "subject", "values", "version", 1))));
      registry.answers.put("/schemas/ids/2", Map.of("schema", "{}", "schemaType", "JSON"));
      registry.answers.put("/schemas/ids/3", Map.of("schema", "", "schemaType", "PROTOBUF"));
      String input =
          broker.send(
              1,
              Stream.of(
                      LocalRegistry.framed(1, new byte[] {6}),
                      LocalRegistry.framed(2, "{\"m\":{\"t\":4}}".getBytes(UTF_8)),
                      LocalRegistry.framed(3, new byte[1]),
                      LocalRegistry.framed(4, new byte[1]),
                      LocalRegistry.framed(1, new byte[0]))
                  .map(bytes -> Map.entry("k", bytes))
                  .toList());
      Results results = new Results(folder.resolve("registered"));
      ProcessBuilder command =
          new ProcessBuilder(
              Launcher.SCRIPT.toString(),
              "anomalies",
              input,
              "--stopAtEnd",
              "--maxRejects=1",
              "--schemaRegistry=" + registry.address(),
              "--output=" + results.folder());
      assertThat(Launcher.start(command).outcome().err(), containsString("refuses access"));
      command.environment().put("WEARLINE_REGISTRY_LOGIN", registry.login);
      registry.failuresLeft.set(2);
      Launcher.start(command).outcome().succeeded();
      assertThat(
          results.table("flags").stream().map(row -> row.get("value")).toList(),
          contains("3.0", "4.0"));
      assertThat(
          results.table("rejects").stream().map(row -> row.get("reason")).toList(),
          contains(
              containsString("PROTOBUF"),
              containsString("no schema"),
              containsString("does not fit")));
    }
  }

  @Test
  void aLiveJobJoinsTagsAndKeepsItsQualityUpToDate() throws Exception {
    String message =
        "{\"at\":\"2024-10-27 02:30\",\"metrics\":[{\"name\":\"a\",\"value\":1,\"q\":192},{\"name\":\"b\",\"value\":\"Bad\",\"q\":192},{\"name\":\"c\",\"value\":0,\"q\":0}]}";
    String input = broker.send(1, Collections.nCopies(2, Map.entry("k", message.getBytes(UTF_8))));
    Results results = new Results(folder.resolve("live"));
    try (Launcher.Running job =
        Launcher.startJob(
            "direct",
            results.folder(),
            "anomalies",
            input,
            "--time=at",
            "--timeZone=Europe/Berlin",
            "--maxDelay=1s",
            "--tag=metrics[].name",
            "--value=metrics[].value",
            "--where=metrics[].q=192")) {
      job.await("the flags", () -> results.soFar("flags").size() == 4);
      job.await("the warning", () -> job.printed().contains("clocks repeat"));
      job.process().destroy();
      job.process().waitFor();
    }
    assertThat(
        results.table("flags").stream()
            .map(row -> row.get("ts") + row.get("measure") + row.get("position"))
            .toList(),
        containsInAnyOrder(
            "2024-10-27T00:30:00Za0",
            "2024-10-27T00:30:00Zb0",
            "2024-10-27T01:30:00Za1",
            "2024-10-27T01:30:00Zb1"));
    assertThat(
        results.table("quality").stream().map(row -> row.get("column") + row.get("count")).toList(),
        contains("at4", "b2"));
  }
}
