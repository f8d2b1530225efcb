package dev.wearline.transforms.files;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.CovariateLives;
import dev.wearline.models.life.Repairs;
import dev.wearline.transforms.decode.LifeDates;
import dev.wearline.transforms.decode.LifeDecoder;
import dev.wearline.transforms.decode.LifeShape;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.Reading;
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
  private final LifeShape shape;
  private final RepairRows repairs;

  /** The latest running life of each named asset. */
  private final Map<String, LifeDecoder.Lives> latest = new LinkedHashMap<>();

  private @Nullable String runsTwice;
  private long order;
  private boolean namesAMode;
  private double retired;

  LifeRows(LifeTableFiles into, LifeDates dates, LifeShape shape, RowBuffer rows) {
    this.shape = shape;
    repairs = new RepairRows(into);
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

  /** Whether any row has named a mode. */
  boolean namesAMode() {
    return namesAMode;
  }

  void finish() {
    latest.values().forEach(lives -> run(lives.asset(), lives, lives.count()));
    if (repairs.hasRows()) {
      repairs.finish(
          last -> {
            if (last.retired()) {
              retired++;
            } else {
              run(last.asset().isEmpty() ? last.cohort() : last.asset(), last, 1);
            }
          });
    }
    rows.count(Counts.LIVES_RETIRED, Math.round(retired));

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
    rows.count(Counts.WEIGHT_READ, (long) Math.ceil(lives.count()));
    if (lives.failed()) {
      report.failure();
    }
    if (shape.isOfRepairs() && !inOrder) {
      repairs.add(lives);
      return;
    }
    keep(lives);
    if (inOrder && latest.remove(lives.asset()) != null) {
      rows.count(Counts.LIVES_REPLACED, 1);
    }
    if (lives.failed() || lives.count() == 0) {
      return;
    }
    if (lives.retired()) {
      retired += lives.count();
    } else if (lives.asset().isEmpty()) {
      run("line " + line, lives, lives.count());
    } else {
      LifeDecoder.Lives earlier = latest.put(lives.asset(), lives);
      if (earlier != null) {
        run(lives.asset(), earlier, earlier.count());
        runsTwice =
            runsTwice == null && earlier.cohort().equals(lives.cohort())
                ? lives.asset()
                : runsTwice;
      }
    }
  }

  private void keep(LifeDecoder.Lives lives) {
    CohortLives cohort = into.cohort(lives.cohort());
    double failures = lives.failed() ? lives.count() : 0;
    if (shape.isOfRepairs()) {
      cohort.addStretch(
          new Repairs.Key(lives.asset(), 0, order),
          new Repairs.Stretch(lives.entry(), lives.age(), failures));
    } else if (lives.failed()) {
      cohort.table().addWeightedInterval(lives.entry(), lives.lastGood(), lives.age(), failures);
    } else {
      cohort.table().addWeighted(lives.entry(), lives.age(), false, lives.count());
    }
    namesAMode |= !lives.mode().isEmpty();
    if (into.columns().containsKey(Role.MODE) && (lives.failed() || !lives.mode().isEmpty())) {
      cohort.addMode(
          lives.mode().isEmpty() ? Reading.UNKNOWN : lives.mode(),
          lives.entry(),
          lives.lastGood(),
          lives.age(),
          failures);
    }
    if (!shape.covariates().isEmpty()) {
      into.withCovariates()
          .computeIfAbsent(lives.cohort(), unused -> new CovariateLives(shape.covariates()))
          .add(
              lives.entry(),
              lives.lastGood(),
              lives.age(),
              lives.failed(),
              lives.count(),
              lives.condition());
    }
  }

  private void run(String name, LifeDecoder.Lives lives, double count) {
    into.running()
        .computeIfAbsent(lives.cohort(), unused -> new ArrayList<>())
        .add(new RunningLives(name, lives.age(), count, lives.condition()));
  }
}
