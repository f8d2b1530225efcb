package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.DateColumn;
import dev.wearline.transforms.decode.RegisterDecoder;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogCounts;
import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.log.Logbook;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How the files of a fleet's events and register will be read. They are read whole, by one worker.
 */
@Internal
public final class LogFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final LogSpec log;
  private final Map<EventSource, PlannedRows> events = new LinkedHashMap<>();
  private final List<TableFile> register = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** Refuses what the start of each file shows to be wrong. */
  public LogFiles(LogSpec log, Path workingFolder) {
    this.log = log;
    for (EventSource source : log.events()) {
      if (!source.isTopic()) {
        FilePlan plan =
            LogSpec.within(
                source.section(),
                () ->
                    FilePlan.planEach(
                            source.inputs(),
                            workingFolder,
                            List.of(source.options()),
                            false,
                            Long.MAX_VALUE / 2)
                        .get(0));
        events.put(source, plan.rows());
        plan.notes()
            .forEach(
                note ->
                    notes.add(
                        source.inputs().get(0) + ": " + LogSpec.inKeys(source.section(), note)));
      }
    }
    if (!log.register().isEmpty()) {
      register.addAll(
          LogSpec.within(
              LogSpec.REGISTER,
              () ->
                  TableFiles.openAll(
                      log.register(),
                      workingFolder,
                      log.registerOptions().formatHints(),
                      notes::add)));
      for (TableFile file : register) {
        Stream.concat(file.notes().stream(), decoderOf(file).notes().stream())
            .forEach(note -> notes.add(LogSpec.inKeys(LogSpec.REGISTER, note)));
      }
    }
  }

  public LogSpec log() {
    return log;
  }

  public List<String> notes() {
    return notes;
  }

  public List<Location> files() {
    return inputs().stream().flatMap(file -> file.content().file().stream()).distinct().toList();
  }

  List<TableFile> inputs() {
    return Stream.concat(
            events.values().stream().flatMap(rows -> rows.files().stream()), register.stream())
        .toList();
  }

  /** Passes on the register and then the events, in order. Rejects and counts go to the buffer. */
  public void readAll(RowBuffer rows, Consumer<LogEntry> entries) throws IOException {
    Map<String, LogEntry.Registration> byAsset = readRegister(rows);
    byAsset.values().forEach(entries);
    EventRows read = new EventRows(rows);
    readEvents(read);
    read.enter(
        log,
        new Logbook(byAsset::get, log.settings().until()),
        Optional.of(byAsset.values()),
        entries);
  }

  public void readEvents(EventRows into) throws IOException {
    for (Map.Entry<EventSource, PlannedRows> source : events.entrySet()) {
      try (PlannedRows.Cursor cursor = source.getValue().open(0, 0)) {
        EventSource from = source.getKey();
        Consumer<Reading> rows =
            row -> {
              into.add(from, row, cursor.source(), cursor.record().line(), cursor.record().item());
              if (!from.values().isEmpty() && !(row.measure(0) >= 0)) {
                into.noteOtherValue(
                    from,
                    cursor
                        .record()
                        .text(
                            ColumnNames.indexOf(
                                from.kindColumn().orElseThrow(), cursor.columns())));
              }
            };
        while (cursor.step()) {
          cursor.pass(rows, into);
        }
      }
    }
  }

  /** The register by the assets' names. Its rejects and counts go to the buffer. */
  public Map<String, LogEntry.Registration> readRegister(RowBuffer rows) throws IOException {
    Map<String, LogEntry.Registration> byAsset = new LinkedHashMap<>();
    Rejections report = new RowReport(rows);
    for (TableFile file : register) {
      RegisterDecoder decoder = decoderOf(file);
      try (RecordReader records = file.open(file.whole())) {
        while (records.next()) {
          rows.count(Counts.ROWS_READ, 1);
          rows.count(LogCounts.REGISTER_READ, 1);
          try {
            records.checkShape();
            boolean isNew = decoder.keeps(records) && add(decoder.decode(records), byAsset);
            rows.count(isNew ? Counts.ROWS_USED : Counts.ROWS_FILTERED, 1);
          } catch (BadRow bad) {
            report.reject(bad, file.content().name(), records, records.line());
            rows.count(LogCounts.REGISTER_REJECTED, bad.isTotals() ? 0 : 1);
          }
        }
      }
    }
    return byAsset;
  }

  /** Returns false for a row that repeats an earlier one. */
  private static boolean add(
      RegisterDecoder.Asset asset, Map<String, LogEntry.Registration> byAsset) {
    LogEntry.Registration row =
        new LogEntry.Registration(
            asset.name(),
            asset.cohort().intern(),
            asset.group().intern(),
            asset.installed(),
            asset.retired());
    LogEntry.Registration earlier = byAsset.putIfAbsent(asset.name(), row);
    if (earlier != null && !earlier.equals(row)) {
      throw new BadRow(
          "the register has another row for asset '"
              + BadRow.shorten(asset.name(), 60)
              + "', and the first one stands");
    }
    return earlier == null;
  }

  private RegisterDecoder decoderOf(TableFile file) {
    return LogSpec.within(
        LogSpec.REGISTER,
        () -> {
          RegisterDecoder decoder = new RegisterDecoder(Samples.of(file), log.registerOptions());
          DateColumn.settleOrder(
              decoder.dates(), file.content().name(), column -> Surveys.dateOrder(file, column));
          return decoder;
        });
  }
}
