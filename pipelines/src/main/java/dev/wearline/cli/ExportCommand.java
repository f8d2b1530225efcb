package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.replay.export.LatestRows;
import dev.wearline.replay.export.RecentRows;
import dev.wearline.replay.export.ResultTables;
import dev.wearline.replay.export.ResultTopics;
import dev.wearline.results.ResultFolder;
import dev.wearline.run.Destination;
import dev.wearline.run.Outputs;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline export}. */
@Command(
    name = "export",
    description = "Writes a job's result topics to files, one row for each key.",
    footer = "  wearline export --input=kafka://localhost:9092/results --output=out/results")
final class ExportCommand implements Callable<Integer> {
  private static final long PART_EVERY_MILLIS = 1000;

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "kafka://HOST:PORT/PREFIX",
      description = "What the job had as its --output.")
  private String input = "";

  @Option(
      names = "--follow",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Keep going, and write part files as rows come.")
  private boolean follow;

  @Override
  public Integer call() throws IOException {
    if (output.outputs.size() != 1 || Destination.isOne(output.outputs.get(0))) {
      throw new IllegalArgumentException("output must name one folder");
    }
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    try (ResultTopics topics = new ResultTopics(kafka.address(input), ResultTables.ALL);
        Outputs outputs =
            output.claim(
                topics.tables(),
                List.of(),
                kafka,
                follow ? OutputOptions.Mode.LIVE : OutputOptions.Mode.WHOLE)) {
      ResultFolder folder = outputs.folders().get(0);
      if (follow) {
        terminal.status("Following " + input + " into " + folder.location() + "; stop with Ctrl-C");
        follow(topics, folder);
      }
      Counts counts = exportAll(topics, folder);
      topics
          .tables()
          .forEach(
              table ->
                  terminal.say(table.name() + ": " + Terminal.count(counts.rowsOf(table), "row")));
      terminal.say("Results are in " + output.outputs.get(0));
    }
    return Wearline.DONE;
  }

  private static Counts exportAll(ResultTopics topics, ResultFolder folder) throws IOException {
    LatestRows latest = new LatestRows(folder.staged().folder().child("messages"));
    while (!topics.isCaughtUp()) {
      topics.poll(latest::add);
    }
    Counts counts = new Counts();
    folder
        .staged()
        .write(
            blocks ->
                latest.drainTo(
                    new RowBuffer(counts, blocks),
                    Objects.equals(topics.summary().get("finished"), true)));
    folder.commit(summary(topics, counts::rowsOf));
    return counts;
  }

  private static void follow(ResultTopics topics, ResultFolder folder) throws IOException {
    PartFolder parts = folder.parts(true);
    RecentRows recent = new RecentRows();
    Map<Table, Long> written = new HashMap<>();
    Map<String, Object> shown = Map.of();
    folder.close();
    while (true) {
      Map<Table, List<Row>> waiting = new HashMap<>();
      for (long due = System.currentTimeMillis() + PART_EVERY_MILLIS;
          System.currentTimeMillis() < due; ) {
        topics.poll(
            (row, offset) -> {
              if (recent.isNew(row)) {
                waiting.computeIfAbsent(row.table(), table -> new ArrayList<>()).add(row);
              }
            });
      }
      for (Map.Entry<Table, List<Row>> table : waiting.entrySet()) {
        parts.write(table.getKey(), table.getValue());
        written.merge(table.getKey(), (long) table.getValue().size(), Long::sum);
      }
      Map<String, Object> summary = summary(topics, table -> written.getOrDefault(table, 0L));
      if (!summary.equals(shown)) {
        folder.updateSummary(summary);
        shown = summary;
      }
    }
  }

  /**
   * The job's own summary, which it publishes when it finishes, with the rows that were exported.
   */
  private static Map<String, Object> summary(ResultTopics topics, Function<Table, Long> rows) {
    Map<String, Object> summary = new LinkedHashMap<>(topics.summary());
    summary.putIfAbsent("wearline", Wearline.version());
    summary.putIfAbsent("finished", false);
    summary.put(
        "tables",
        topics.tables().stream()
            .collect(Collectors.toMap(Table::name, rows, Long::sum, LinkedHashMap::new)));
    return summary;
  }
}
