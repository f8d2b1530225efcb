package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** What is timed: Wearline on a runner, or a peer. */
enum Subject {
  DIRECT,
  SPARK,
  FLINK,
  DUCKDB,
  /** DuckDB, told that no disk has two rows in a day. Wearline is not told. */
  DUCKDB_SHORTCUT,
  /** With the same short cut. */
  SPARK_SQL,
  NATIVE_FLINK;

  /** The file that a conversion writes among its results. */
  static final String CONVERTED = "converted.parquet";

  private static final String SQL = "dev.wearline.peers.sql.";
  private static final String PEERS = "benchmarks/peers/";

  boolean isAClusterRunner() {
    return this == SPARK || this == FLINK;
  }

  boolean does(Fleet fleet, Trial.Job job, Fleet.Source source) {
    return switch (this) {
      case DIRECT -> true;
      case SPARK, FLINK -> job != Trial.Job.CONVERT;
      case DUCKDB -> job == Trial.Job.CONVERT || (job == Trial.Job.STATS && !source.isTopic());
      case DUCKDB_SHORTCUT -> fleet instanceof Disks && SPARK_SQL.does(fleet, job, source);
      case SPARK_SQL -> job == Trial.Job.STATS && !source.isTopic();
      case NATIVE_FLINK -> job == Trial.Job.STATS && source == Fleet.Source.KAFKA;
    };
  }

  List<String> command(Trial.Job job, Fleet fleet, Fleet.Source source, String heap, Path results)
      throws IOException {
    String input = fleet.input(source);
    String pumps = fleet instanceof Pumps ? "pumps" : "";
    return switch (this) {
      case DIRECT, SPARK, FLINK -> wearline(job, input, fleet.roles(source), results);
      case DUCKDB ->
          job == Trial.Job.CONVERT
              ? peer("sql", heap, SQL + "DuckDbStats", input, results.resolve(CONVERTED), "convert")
              : peer("sql", heap, SQL + "DuckDbStats", input, results, pumps);
      case DUCKDB_SHORTCUT ->
          peer("sql", heap, SQL + "DuckDbStats", input, results, "one-row-a-day");
      case SPARK_SQL ->
          peer(
              "sql",
              heap,
              SQL + "SparkSqlStats",
              input,
              results,
              pumps.isEmpty() ? "one-row-a-day" : pumps);
      case NATIVE_FLINK -> {
        URI topic = URI.create(input);
        yield peer(
            "flink",
            heap,
            "dev.wearline.peers.flink.FlinkStats",
            topic.getAuthority(),
            topic.getPath().substring(1),
            results);
      }
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  private List<String> wearline(Trial.Job job, String input, List<String> roles, Path results)
      throws IOException {
    boolean isLive = input.startsWith("kafka:");
    String windows = isLive ? "1d" : "1d,all";
    String source = "--input=" + input;
    List<String> command =
        new ArrayList<>(
            switch (job) {
              case STATS -> Product.command("stats", source, "--window=" + windows);
              case LIFE -> Product.command("life", source);
              case LIFE_ALERTS -> Product.command("life", source, "--forecasts=false");
              case GROWTH ->
                  Product.command("anomalies", source, "--flagsOnly", "--detector=growth");
              case CONVERT -> Product.command("convert", source);
              case FLEET ->
                  Product.command(
                      "run",
                      fleetFile(
                          isLive ? input : Path.of(input).toAbsolutePath().toString(),
                          windows,
                          results));
            });
    command.addAll(roles);
    command.addAll(
        job == Trial.Job.CONVERT
            ? List.of("--output=" + results.resolve(CONVERTED))
            : List.of("--output=" + results, "--runner=" + label()));
    if (isLive) {
      command.add("--stopAtEnd");
    }
    return command;
  }

  private static String fleetFile(String input, String windows, Path results) throws IOException {
    Files.createDirectories(results.resolveSibling(""));
    return Files.writeString(
            results.resolveSibling("fleet.yaml"),
            """
    readings: {input: '%s'}
    analyses:
      stats: {window: [%s]}
      life: {}
      anomalies: {flagsOnly: true, detector: growth}
    """
                .formatted(input.replace("'", "''"), windows))
        .toString();
  }

  /** A peer has the memory settings and the collector that Wearline has. */
  private static List<String> peer(String module, String heap, Object... arguments) {
    String target = PEERS + module + "/target/";
    return Stream.of(
            Stream.of(
                System.getProperty("java.home") + "/bin/java",
                heap.equals(Trial.DEFAULT_HEAP) ? "-XX:MaxRAMPercentage=50" : "-Xmx" + heap,
                "-XX:+UseParallelGC",
                "-XX:MetaspaceSize=256m",
                "-XX:+UseTransparentHugePages",
                "-cp",
                target + "peer.jar:" + target + "lib/*"),
            Stream.of(
                    "java.lang",
                    "java.lang.invoke",
                    "java.nio",
                    "java.net",
                    "java.util",
                    "sun.nio.ch",
                    "sun.util.calendar")
                .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED"),
            Stream.of(arguments).map(String::valueOf))
        .flatMap(Function.identity())
        .toList();
  }
}
