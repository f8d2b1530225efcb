package dev.wearline.cli;

import dev.wearline.replay.export.LatestRows;
import dev.wearline.replay.export.RecentRows;
import dev.wearline.replay.export.ResultTopics;
import dev.wearline.results.ResultFolder;
import dev.wearline.run.Outputs;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Writes the result topics of one analysis to a folder or a database. */
final class Export implements Closeable {
  final Outputs outputs;

  private final String label;
  private final ResultTopics topics;
  private final Optional<ResultFolder> folder;

  /** Where rows wait that go to a database. */
  private final Location scratch =
      Location.of(System.getProperty("java.io.tmpdir")).child("wearline-" + UUID.randomUUID());

  private final RecentRows recent = new RecentRows();
  private final Map<Table, Long> written = new HashMap<>();
  private final Set<String> warned = new HashSet<>();
  private Map<String, Object> shown = Map.of();

  Export(Optional<String> section, ResultTopics topics, Outputs outputs) {
    this.topics = topics;
    this.outputs = outputs;
    label = section.map(name -> name + "/").orElse("");
    folder = outputs.folders().stream().findFirst();
  }

  /** Writes all that the topics hold now, as one row for each key. Returns what is left to load. */
  List<Loader.Result> writeAll(Display display) throws IOException {
    TableFolder staged =
        folder
            .map(ResultFolder::staged)
            .orElseGet(() -> new TableFolder(scratch, TableFormat.PACKED, 0, outputs.tables()));
    LatestRows latest = new LatestRows(staged.folder().child("messages"));
    while (!topics.isCaughtUp()) {
      topics.poll(latest::add);
    }
    Counts counts = new Counts();
    boolean finished = Objects.equals(topics.summary().get("finished"), true);
    staged.write(blocks -> latest.drainTo(new RowBuffer(counts, blocks), finished));
    Map<String, Object> summary = summary(counts::rowsOf);
    if (folder.isPresent()) {
      folder.get().commit(summary);
    }
    warn(display);
    topics
        .tables()
        .forEach(
            table ->
                display.say(
                    label + table.name() + ": " + Plurals.count(counts.rowsOf(table), "row")));
    return outputs.loads().of(outputs.tables(), staged::readPacked, summary);
  }

  /** Writes the new rows that come within so long, as one part for each table. */
  void writeParts(long millis, Display display) throws IOException {
    Map<Table, List<Row>> waiting = new HashMap<>();
    for (long due = System.currentTimeMillis() + millis; System.currentTimeMillis() < due; ) {
      topics.poll(
          (row, offset) -> {
            if (recent.isNew(row)) {
              waiting.computeIfAbsent(row.table(), table -> new ArrayList<>()).add(row);
            }
          });
    }
    List<RowBlock> blocks = new ArrayList<>();
    RowBuffer buffer = new RowBuffer(new Counts(), blocks::add);
    for (Map.Entry<Table, List<Row>> table : waiting.entrySet()) {
      if (folder.isPresent()) {
        folder.get().parts(true).write(table.getKey(), table.getValue());
      } else {
        table.getValue().forEach(buffer::add);
      }
      written.merge(table.getKey(), (long) table.getValue().size(), Long::sum);
    }
    buffer.flush();
    outputs.send(blocks, false);
    Map<String, Object> summary = summary(table -> written.getOrDefault(table, 0L));
    warn(display);
    if (!summary.equals(shown)) {
      if (folder.isPresent()) {
        folder.get().updateSummary(summary);
      }
      outputs.publish(summary);
      shown = summary;
    }
  }

  @Override
  public void close() throws IOException {
    try (topics) {
      outputs.close();
      scratch.delete();
    }
  }

  private void warn(Display display) {
    topics.warnings().stream()
        .filter(warned::add)
        .forEach(warning -> display.status("Warning: " + warning));
  }

  /** The summary that the job publishes when it finishes, with the rows that were exported. */
  private Map<String, Object> summary(Function<Table, Long> rows) {
    Map<String, Object> summary = ResultTopics.withNotes(topics.summary(), topics.warnings());
    summary.putIfAbsent("wearline", Wearline.version());
    summary.putIfAbsent("finished", false);
    summary.put(
        "tables",
        topics.tables().stream()
            .collect(Collectors.toMap(Table::name, rows, Long::sum, LinkedHashMap::new)));
    return summary;
  }
}
