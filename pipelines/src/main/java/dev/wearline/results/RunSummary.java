package dev.wearline.results;

import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What {@code summary.json} says of a run.
 *
 * @param countNames the counts to report beside those of rows
 */
public record RunSummary(
    String version,
    String command,
    String runner,
    String layout,
    Map<String, Object> roles,
    Counts counts,
    List<String> countNames,
    List<String> notes,
    double seconds,
    boolean finished) {
  private static final int FORMAT = 1;
  private static final List<String> ROW_COUNTS =
      List.of(Counts.ROWS_READ, Counts.ROWS_USED, Counts.ROWS_FILTERED, Counts.ROWS_REJECTED);

  /** Rows are counted where they are read and again where they are used, so a loss would show. */
  public RunSummary {
    if (finished && accounted(counts) != counts.get(Counts.ROWS_READ)) {
      throw new IllegalStateException(
          counts.get(Counts.ROWS_READ)
              + " rows were read but "
              + accounted(counts)
              + " are accounted for");
    }
    if (finished && counts.get(Counts.LANES_STARTED) != counts.get(Counts.LANES_FINISHED)) {
      throw new IllegalStateException("the engine stopped before all work was done");
    }
  }

  public RunSummary withNotes(List<String> more) {
    List<String> all = Stream.concat(notes.stream(), more.stream()).toList();
    return new RunSummary(
        version, command, runner, layout, roles, counts, countNames, all, seconds, finished);
  }

  private static long accounted(Counts counts) {
    return counts.get(Counts.ROWS_USED)
        + counts.get(Counts.ROWS_FILTERED)
        + counts.get(Counts.ROWS_REJECTED);
  }

  public Map<String, Object> toJson(List<Table> tables) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("wearline", version);
    json.put("format", FORMAT);
    json.put("command", command);
    json.put("runner", runner);
    json.put("layout", layout);
    json.put("roles", roles);
    Stream.concat(ROW_COUNTS.stream(), countNames.stream())
        .forEach(name -> json.put(name, counts.get(name)));
    if (!finished) {
      json.put(Counts.ROWS_READ, accounted(counts));
      json.put("rows_waiting", Math.max(0, counts.get(Counts.ROWS_READ) - accounted(counts)));
    }
    json.put("finished", finished);
    json.put("seconds", seconds);
    json.put("notes", notes);
    Map<String, Long> rows = new LinkedHashMap<>();
    tables.forEach(
        table ->
            rows.put(
                table.name(),
                table.equals(Quality.TABLE) ? Quality.rows(counts).size() : counts.rowsOf(table)));
    json.put("tables", rows);
    return json;
  }
}
