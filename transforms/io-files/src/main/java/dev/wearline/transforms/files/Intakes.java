package dev.wearline.transforms.files;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.SharedDecoder;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.reading.Selection;
import dev.wearline.transforms.reading.SharedPacker;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.spill.SpillFile;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads one split after another, and gives each analysis of a job its readings and rejects. */
final class Intakes {
  private static final int ROWS_PER_STEP = 4096;

  private final List<ReadingPacker> packers = new ArrayList<>();
  private final List<RowBuffer> rows = new ArrayList<>();
  private final List<Rejections> reports = new ArrayList<>();
  private final List<Decoding> decodings = new ArrayList<>();
  private @Nullable SplitReader sharedReader;
  private @Nullable SharedPacker sharedPacker;

  /** One analysis's view of the open split. The first one steps through the rows for all. */
  private record Decoding(
      SplitReader reader, Consumer<Reading> readings, RowBuffer rows, Rejections report) {}

  Intakes(int analyses, int lanes, SpillFile spill, Consumer<SourceElement> output) {
    for (int i = 0; i < analyses; i++) {
      int analysis = i;
      packers.add(
          new ReadingPacker(
              ReadingPacker.dispatcher(lanes),
              batch -> output.accept(SourceElement.of(analysis, batch.on(spill)))));
      rows.add(
          new RowBuffer(
              new Counts(), block -> output.accept(SourceElement.of(analysis, block.on(spill)))));
      reports.add(new RowReport(rows.get(i)));
    }
  }

  boolean isReading() {
    return !decodings.isEmpty();
  }

  void open(SharedSplit split) {
    SplitReader first = new SplitReader(split.first()).metered();
    split
        .byAnalysis()
        .forEach(
            (analysis, own) ->
                decodings.add(
                    new Decoding(
                        decodings.isEmpty() ? first : first.alsoAs(own),
                        packers.get(analysis)::add,
                        rows.get(analysis),
                        reports.get(analysis))));
    Optional<SharedDecoder> shared = split.decoder();
    sharedReader =
        shared.map(one -> first.alsoAs(split.first().decodedBy(one.decoder()))).orElse(null);
    shared.ifPresent(one -> shareAs(one.selections()));
  }

  /** Reads some rows of the open split, and closes it after its last. */
  void readSome() throws IOException {
    SplitReader first = decodings.get(0).reader;
    int read = 0;
    for (; read < ROWS_PER_STEP && first.step(); read++) {
      Reading forAll = sharedReader == null ? null : sharedReader.decodeOrNull();
      if (forAll != null && forAll.flaws().isEmpty() && !forAll.failed()) {
        requireNonNull(sharedPacker).add(forAll);
      } else {
        // Each decodes for itself, so a cell that is bad for one costs the others nothing, and each
        // counts its own problems and failures.
        for (Decoding each : decodings) {
          each.reader.pass(each.readings, each.report);
        }
      }
    }
    for (Decoding each : decodings) {
      each.rows.count(Counts.ROWS_READ, read);
    }
    if (read < ROWS_PER_STEP) {
      closeSplit();
    }
  }

  void closeSplit() throws IOException {
    if (isReading()) {
      decodings.get(0).reader.close();
      decodings.clear();
    }
  }

  /** Passes on all that waits, with the counts under the given origin. */
  void flush(String origin) {
    drainShared();
    packers.forEach(ReadingPacker::flush);
    rows.forEach(own -> own.flushWithCounts(origin));
  }

  /** Files that are decoded alike keep one packer, so that small files fill its blocks together. */
  private void shareAs(List<Selection> selections) {
    if (sharedPacker == null || !sharedPacker.selections().equals(selections)) {
      drainShared();
      sharedPacker = new SharedPacker(selections, packers);
    }
  }

  private void drainShared() {
    if (sharedPacker != null) {
      sharedPacker.drain();
    }
  }
}
