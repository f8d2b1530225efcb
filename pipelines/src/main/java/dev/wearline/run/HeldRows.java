package dev.wearline.run;

import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.QualityWarnings;
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The rows of a command that starts no engine, held in memory until they are all there. */
public final class HeldRows {
  public final Counts counts = new Counts();
  private final List<RowBlock> blocks = new ArrayList<>();
  public final RowBuffer buffer = new RowBuffer(counts, blocks::add);

  public void commit(Outputs outputs, RunSummary summary, Display display) throws IOException {
    Quality.rows(counts).forEach(buffer::add);
    buffer.flush();
    Loads.load(
        outputs.loads().of(outputs.tables(), kept().source(), summary.toJson(outputs.tables())),
        display);
    for (ResultFolder folder : outputs.folders()) {
      try (folder) {
        folder.staged().write(blocks::forEach);
        folder.commit(summary.toJson(outputs.tables()));
      }
    }
    outputs.send(blocks, true);
    outputs.publish(summary.toJson(outputs.tables()));
  }

  /** Shows the warnings about the input's problems, and returns the notes with them. */
  public List<String> withWarnings(List<String> notes, Display display) {
    List<String> warnings =
        Stream.concat(
                QualityWarnings.of(counts).values().stream(),
                CounterFaults.warnings(counts).stream())
            .toList();
    warnings.forEach(warning -> display.status("Warning: " + warning));
    return Stream.concat(notes.stream(), warnings.stream()).toList();
  }

  /** The rows that were committed, in the order in which they came. */
  public KeptRows kept() {
    return new KeptRows(
        (table, receiver) ->
            blocks.stream()
                .filter(block -> block.table().equals(table))
                .flatMap(block -> block.rows().stream())
                .takeWhile(receiver)
                .forEach(row -> {}));
  }
}
