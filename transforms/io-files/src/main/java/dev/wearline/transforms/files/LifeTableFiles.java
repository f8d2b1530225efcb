package dev.wearline.transforms.files;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.life.LifeTable;
import dev.wearline.transforms.decode.LifeDecoder;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;

/** Files with a row per life, read into a life table per cohort without an engine. */
@Internal
public record LifeTableFiles(
    SortedMap<String, LifeTable> byCohort,
    Map<String, List<RunningLives>> running,
    Map<Role, String> columns,
    List<Location> files,
    List<String> notes) {
  /** Rejects and counts go to the buffer. */
  public static LifeTableFiles read(List<String> inputs, ReadOptions options, RowBuffer rows) {
    LifeTableFiles read =
        new LifeTableFiles(
            new TreeMap<>(),
            new HashMap<>(),
            new EnumMap<>(Role.class),
            new ArrayList<>(),
            new ArrayList<>());
    Rejections report = new RowReport(rows);
    long order = 0;
    for (TableFile file : TableFiles.openAll(inputs, options.formatHints(), read.notes::add)) {
      LifeDecoder decoder = new LifeDecoder(Samples.of(file), options);
      if (!read.files.isEmpty() && !read.columns.keySet().equals(decoder.columns().keySet())) {
        throw new InputException(
            file.content().name()
                + " has other columns than the files before it; name the roles with options");
      }
      read.columns.putAll(decoder.columns());
      read.files.add(file.content().file());
      read.notes.addAll(file.notes());
      read.notes.addAll(decoder.notes());
      try (RecordReader records = file.open(file.whole())) {
        while (records.next()) {
          rows.count(Counts.ROWS_READ, 1);
          read.add(file.content().name(), records, decoder, rows, report, order++);
        }
      } catch (IOException e) {
        throw new InputException(file.content().name(), e);
      }
    }
    return read;
  }

  /** Refuses a table where unknown marks could be all of its failures, or all of its survivors. */
  public static void requireUnderstood(Counts counts) {
    long failures = counts.get(Quality.FAILURE_MARKS);
    for (Row row : Quality.rows(counts)) {
      if (Flaw.UNKNOWN_MARK.equals(row.get("problem"))
          && (failures == 0
              || (failures == counts.get(Counts.ROWS_USED)
                  && (Long) requireNonNull(row.get("count")) > 1))) {
        throw MarkSurvey.refusal(
            String.valueOf(row.get("column")), List.of(String.valueOf(row.get("text"))));
      }
    }
  }

  private void add(
      String source,
      RecordReader record,
      LifeDecoder decoder,
      RowBuffer rows,
      Rejections report,
      long order) {
    try {
      record.checkShape();
      if (!decoder.keeps(record)) {
        report.filter(true);
        return;
      }
      LifeDecoder.Lives lives = decoder.decode(record);
      LifeTable table = byCohort.computeIfAbsent(lives.cohort(), unused -> new LifeTable());
      if (lives.failed()) {
        report.failure();
        table.addInterval(lives.entry(), lives.lastGood(), lives.age(), lives.count());
      } else if (lives.count() > 0) {
        table.add(lives.entry(), lives.age(), false, lives.count());
        String name = lives.asset().isEmpty() ? "line " + record.line() : lives.asset();
        running
            .computeIfAbsent(lives.cohort(), unused -> new ArrayList<>())
            .add(new RunningLives(name, lives.age(), lives.count()));
      }
      rows.count(Counts.ROWS_USED, 1);
    } catch (BadRow bad) {
      report.reject(bad, source, record, order);
    }
  }
}
