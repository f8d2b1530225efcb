package dev.wearline.transforms.files;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.CovariateLives;
import dev.wearline.models.life.LifeTable;
import dev.wearline.transforms.decode.DateColumn;
import dev.wearline.transforms.decode.LifeDates;
import dev.wearline.transforms.decode.LifeDecoder;
import dev.wearline.transforms.decode.LifeShape;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/** Files with a row per life, read into a life table per cohort without an engine. */
@Internal
public record LifeTableFiles(
    SortedMap<String, CohortLives> byCohort,
    Map<String, CovariateLives> withCovariates,
    Map<String, List<RunningLives>> running,
    Map<Role, String> columns,
    List<Location> files,
    List<String> notes) {

  /** Rejects and counts go to the buffer. */
  public static LifeTableFiles read(
      List<String> inputs, ReadOptions options, LifeDates dates, LifeShape shape, RowBuffer rows) {
    LifeTableFiles read =
        new LifeTableFiles(
            new TreeMap<>(),
            new HashMap<>(),
            new HashMap<>(),
            new EnumMap<>(Role.class),
            new ArrayList<>(),
            new ArrayList<>());
    Map<TableFile, LifeDecoder> decoders = new LinkedHashMap<>();
    for (TableFile file : TableFiles.openAll(inputs, options.formatHints(), read.notes::add)) {
      decoders.put(file, read.bind(file, options, shape));
    }
    LifeRows lives =
        new LifeRows(read, read.withAsOf(dates, decoders, options.timeZone()), shape, rows);
    decoders.forEach(lives::read);
    lives.finish();
    // A table lives of a run with modes may have had no failure yet.
    if (!lives.namesAMode() && !options.columns().containsKey(Role.MODE)) {
      read.columns.remove(Role.MODE);
    }
    read.noteSplitByOutcome();
    return read;
  }

  CohortLives cohort(String name) {
    return byCohort.computeIfAbsent(name, unused -> new CohortLives());
  }

  /** Cohorts that are known only once a life has ended leave each fit without its survivors. */
  private void noteSplitByOutcome() {
    List<LifeTable> tables = byCohort.values().stream().map(CohortLives::table).toList();
    if (tables.stream()
            .allMatch(table -> table.failures() == 0 || table.failures() == table.lives())
        && tables.stream().anyMatch(table -> table.failures() > 1)
        && tables.stream().anyMatch(table -> table.failures() == 0 && table.lives() > 1)) {
      notes.add(
          "some cohorts have only failures and the others only censored lives, so no fit counts a survivor; if the column tells how a life ended, pass "
              + ColumnNames.option("mode", columns.getOrDefault(Role.COHORT, ""))
              + " in place of --cohort");
    }
  }

  public List<RunningLives> runningIn(String cohort) {
    return running.getOrDefault(cohort, List.of());
  }

  private LifeDecoder bind(TableFile file, ReadOptions options, LifeShape shape) {
    LifeDecoder decoder = new LifeDecoder(Samples.of(file), options, shape);
    if (!columns.isEmpty() && !rolesButMode(columns).equals(rolesButMode(decoder.columns()))) {
      throw new InputException(
          file.content().name()
              + " has other columns than the files before it; name the roles with options");
    }
    DateColumn.settleOrder(
        decoder.dates(), file.content().name(), column -> Surveys.dateOrder(file, column));
    columns.putAll(decoder.columns());
    file.content().file().ifPresent(files::add);
    notes.addAll(file.notes());
    notes.addAll(decoder.notes());
    return decoder;
  }

  /** A table lives has a column for the mode only if its run had modes. */
  private static Set<Role> rolesButMode(Map<Role, String> columns) {
    return columns.keySet().stream().filter(role -> role != Role.MODE).collect(Collectors.toSet());
  }

  private LifeDates withAsOf(LifeDates given, Map<TableFile, LifeDecoder> decoders, ZoneId zone) {
    if (given.asOf() != DateColumn.NONE || !columns.containsKey(Role.START)) {
      return given;
    }
    long now = Micros.of(Instant.now());
    LongSummaryStatistics past = new LongSummaryStatistics();
    LongSummaryStatistics future = new LongSummaryStatistics();
    decoders.forEach(
        (file, decoder) ->
            Surveys.scan(
                file,
                file.whole(),
                record -> {
                  record.checkShape();
                  decoder.dates().stream()
                      .mapToLong(column -> column.read(record))
                      .forEach(time -> (time > now ? future : past).accept(time));
                  return true;
                }));
    // A date that has not come yet is a placeholder or a typing error, unless the table is made up.
    boolean skipsFuture = future.getCount() > 0 && future.getCount() < past.getCount();
    long latest = skipsFuture ? past.getMax() : Math.max(past.getMax(), future.getMax());
    if (skipsFuture) {
      notes.add(
          "the table has "
              + Plurals.count(future.getCount(), "date")
              + " in the future; a life that ends then is taken as running, and one that starts then is filtered");
    }
    if (latest != DateColumn.NONE && (skipsFuture || past.getMin() == DateColumn.NONE)) {
      notes.add(
          "lives without an end are taken to have run until the latest date in the table, "
              + Micros.toInstant(latest).atZone(zone).toLocalDate()
              + "; if it was made on another day, pass --asOf");
    }
    return new LifeDates(latest, given.unit());
  }

  /** Refuses a table where unknown marks could be all of its failures, or all of its survivors. */
  public static void requireUnderstood(Counts counts) {
    long failures = counts.get(Quality.FAILURE_MARKS);
    for (Row row : Quality.rows(counts)) {
      if (Flaw.UNKNOWN_MARK.equals(row.get("problem"))
          && (failures == 0
              || (failures == counts.get(Counts.ROWS_USED)
                  && (Long) requireNonNull(row.get("count")) > 1))) {
        String column = String.valueOf(row.get("column"));
        throw new InputException(
            MarkSurvey.refusal(column, List.of(String.valueOf(row.get("text")))).getMessage()
                + "\nIf it names modes of failure, pass "
                + ColumnNames.option("mode", column)
                + " in place of --failure.");
      }
    }
  }
}
