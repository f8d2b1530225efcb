package dev.wearline.transforms.files;

import dev.wearline.models.life.LifeTable;
import dev.wearline.transforms.decode.LifeDates;
import dev.wearline.transforms.decode.LifeDecoder;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds the rows of life tables to their cohorts, and tells which lives are still running. */
final class LifeRows {
  private final LifeTableFiles into;
  private final LifeDates dates;
  private final RowBuffer rows;
  private final Rejections report;

  /** The latest running life of each named asset. */
  private final Map<String, LifeDecoder.Lives> latest = new LinkedHashMap<>();

  private @Nullable String runsTwice;
  private long order;

  LifeRows(LifeTableFiles into, LifeDates dates, RowBuffer rows) {
    this.into = into;
    this.dates = dates;
    this.rows = rows;
    report = new RowReport(rows);
  }

  void read(TableFile file, LifeDecoder decoder) {
    try (RecordReader records = file.open(file.whole())) {
      for (; records.next(); order++) {
        rows.count(Counts.ROWS_READ, 1);
        take(file.content().name(), records, decoder);
      }
    } catch (IOException e) {
      throw new InputException(file.content().name(), e);
    }
  }

  void finish() {
    latest.values().forEach(lives -> run(lives.asset(), lives));
    if (runsTwice != null) {
      into.notes()
          .add(
              "asset "
                  + BadRow.shorten(runsTwice, 40)
                  + " has several censored lives, and all count as running; mark those that are over with --retired");
    }
  }

  private void take(String source, RecordReader record, LifeDecoder decoder) {
    boolean hasShape = false;
    try {
      record.checkShape();
      hasShape = true;
      if (decoder.keeps(record)) {
        decoder
            .decode(record, dates)
            .ifPresentOrElse(
                lives -> add(lives, record.line(), decoder.isLives()), () -> report.filter(false));
      } else {
        report.filter(true);
        rows.count(Counts.WEIGHT_READ, decoder.weightOf(record));
      }
    } catch (BadRow bad) {
      report.reject(bad, source, record, order);
      long weight = bad.isTotals() ? 0 : hasShape ? decoder.weightOf(record) : 1;
      rows.count(Counts.WEIGHT_READ, weight);
      rows.count(Counts.WEIGHT_REJECTED, weight);
    }
  }

  private void add(LifeDecoder.Lives lives, long line, boolean inOrder) {
    rows.count(Counts.ROWS_USED, 1);
    rows.count(Counts.WEIGHT_READ, lives.count());
    LifeTable table = into.byCohort().computeIfAbsent(lives.cohort(), unused -> new LifeTable());
    if (inOrder && latest.remove(lives.asset()) != null) {
      rows.count(Counts.LIVES_REPLACED, 1);
    }
    if (lives.failed()) {
      report.failure();
      table.addInterval(lives.entry(), lives.lastGood(), lives.age(), lives.count());
    } else if (lives.count() > 0) {
      table.add(lives.entry(), lives.age(), false, lives.count());
      if (lives.retired()) {
        rows.count(Counts.LIVES_RETIRED, lives.count());
      } else if (lives.asset().isEmpty()) {
        run("line " + line, lives);
      } else {
        LifeDecoder.Lives earlier = latest.put(lives.asset(), lives);
        if (earlier != null) {
          run(lives.asset(), earlier);
          runsTwice =
              runsTwice == null && earlier.cohort().equals(lives.cohort())
                  ? lives.asset()
                  : runsTwice;
        }
      }
    }
  }

  private void run(String name, LifeDecoder.Lives lives) {
    into.running()
        .computeIfAbsent(lives.cohort(), unused -> new ArrayList<>())
        .add(new RunningLives(name, lives.age(), lives.count()));
  }
}
