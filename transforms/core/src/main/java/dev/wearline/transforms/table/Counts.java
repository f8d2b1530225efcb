package dev.wearline.transforms.table;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Named totals, such as the rows read. They travel as a table because a runner's metrics also count
 * attempts that failed. Each origin reports its totals so far, so a repeated report does no harm.
 */
public final class Counts {
  public static final Table TABLE =
      Table.of(
          "counts",
          Column.text("origin").key(),
          Column.text("name").key(),
          Column.integer("total"));

  public static final String ROWS_READ = "rows_read";
  public static final String ROWS_USED = "rows_used";
  public static final String ROWS_FILTERED = "rows_filtered";
  public static final String ROWS_REJECTED = "rows_rejected";

  /**
   * The counts of lanes started and finished are equal once a job has seen the end of its input.
   */
  @Internal public static final String LANES_STARTED = "lanes_started";

  @Internal public static final String LANES_FINISHED = "lanes_finished";

  /** In a life table, the rows read and rejected, each counted as often as it has lives. */
  @Internal public static final String WEIGHT_READ = "weight_read";

  @Internal public static final String WEIGHT_REJECTED = "weight_rejected";

  /** Censored lives that another life followed, and those that left service. */
  @Internal public static final String LIVES_REPLACED = "lives_replaced";

  @Internal public static final String LIVES_RETIRED = "lives_retired";

  private static final String TABLE_PREFIX = "table:";

  private final Map<String, long[]> totals = new HashMap<>();

  /** Sums the latest totals of all origins in rows of {@link #TABLE}. */
  public static Counts sum(Stream<Row> rows) {
    Map<List<String>, Long> latest = new HashMap<>();
    rows.forEach(
        row ->
            latest.merge(
                List.of(String.valueOf(row.get(0)), String.valueOf(row.get(1))),
                (Long) requireNonNull(row.get(2)),
                Math::max));
    Counts sum = new Counts();
    latest.forEach((key, total) -> sum.add(key.get(1), total));
    return sum;
  }

  @Internal
  public void add(String name, long amount) {
    totals.computeIfAbsent(name, unused -> new long[1])[0] += amount;
  }

  public long get(String name) {
    long[] total = totals.get(name);
    return total == null ? 0 : total[0];
  }

  /** The totals whose names have this prefix, by the rest of their names. */
  @Internal
  public SortedMap<String, Long> startingWith(String prefix) {
    SortedMap<String, Long> found = new TreeMap<>();
    totals.forEach(
        (name, total) -> {
          if (name.startsWith(prefix)) {
            found.put(name.substring(prefix.length()), total[0]);
          }
        });
    return found;
  }

  public long rowsOf(Table table) {
    return get(TABLE_PREFIX + table.name());
  }

  @Internal
  public void addRows(Table table, long rows) {
    add(TABLE_PREFIX + table.name(), rows);
  }

  List<Row> toRows(String origin) {
    return totals.keySet().stream()
        .sorted()
        .map(name -> Row.of(TABLE, origin, name, get(name)))
        .toList();
  }

  public void pack(Packer out) {
    out.putNamed(totals, (total, to) -> to.putLong(total[0]));
  }

  public static Counts unpack(Unpacker in) {
    Counts counts = new Counts();
    in.getNamed(Unpacker::getLong).forEach(counts::add);
    return counts;
  }
}
