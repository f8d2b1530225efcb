package dev.wearline.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A job with all analyses over a topic of turbofans. It reads slowly until it is told otherwise, so
 * that it can be broken many times in its course.
 *
 * @param file its fleet file
 * @param client its Kafka settings
 */
record EveryAnalysis(Path file, Path client, Results unbroken) {
  private static final String LANES = "--lanes=4";
  static final List<String> NAMES = List.of("stats", "life", "anomalies", "trend", "predict");

  static EveryAnalysis over(int engines, Broker broker, Path parent) throws IOException {
    Path folder = Files.createTempDirectory(parent, "every");
    Path model = folder.resolve("model.json");
    Launcher.run("train", "--task=rul", "--input=testdata/engines", "--model=" + model).succeeded();
    Path producer =
        Files.writeString(
            folder.resolve("producer.properties"), "batch.size=8192\ncompression.type=none");
    String topic =
        broker.replay(
            WithBroker.generate("--kind=engines", "--assets=" + engines),
            "--runToFailure",
            "--kafkaConfig=" + producer);
    Path client = Files.writeString(folder.resolve("client.properties"), "");
    Path file =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            """
        readings: {input: '%s'}
        analyses:
          stats: {window: 1m, measures: s2}
          life: {}
          anomalies: {measures: s2}
          trend: {limit: s2=61}
          predict: {model: '%s'}
        """
                .formatted(topic.substring("--input=".length()), model));
    Results unbroken = Launcher.job("direct", folder, "run", file.toString(), "--stopAtEnd", LANES);
    EveryAnalysis job = new EveryAnalysis(file, client, unbroken);
    job.dawdle();
    return job;
  }

  void dawdle() throws IOException {
    Files.writeString(
        client, "fetch.min.bytes=100000000\nfetch.max.wait.ms=500\nmax.partition.fetch.bytes=8192");
  }

  List<String> arguments(String... more) {
    return Stream.concat(
            Stream.of("run", file.toString(), "--stopAtEnd", LANES, "--kafkaConfig=" + client),
            Stream.of(more))
        .toList();
  }

  /** This takes effect when the readers next connect. */
  void hurry() throws IOException {
    Files.writeString(client, "");
  }

  static int statusLines(Launcher.Running job) throws IOException {
    return job.printed().split("stats: \\d+ s: ", -1).length - 1;
  }

  void assertGaveItsRows(Results broken) throws IOException {
    for (String name : NAMES) {
      broken.of(name).assertEqualsBut("progress", unbroken.of(name), true);
    }
  }
}
