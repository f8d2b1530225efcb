package dev.wearline.transforms.opinion;

import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.table.RowWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest of the rows that pass by, so that the driver gets a few for each asset and not
 * one for each reading.
 */
@Internal
public final class LatestOpinions {
  private final List<Witness> witnesses;
  private final Map<Witness, Map<List<@Nullable Object>, Row>> latest = new HashMap<>();

  public LatestOpinions(List<Witness> witnesses) {
    this.witnesses = witnesses;
  }

  public void add(RowBlock block) {
    List<Witness> own =
        witnesses.stream().filter(each -> each.table().equals(block.table().name())).toList();
    List<Row> rows = own.isEmpty() ? List.of() : block.rows();
    List<String> columns = block.table().columnNames();
    int asset = columns.indexOf("asset");
    int measure = columns.indexOf("measure");
    for (Witness witness : own) {
      int tested = columns.indexOf(witness.column());
      int time = columns.indexOf(witness.time());
      int position = columns.indexOf(witness.position());
      Map<List<@Nullable Object>, Row> kept =
          latest.computeIfAbsent(witness, unused -> new HashMap<>());
      for (Row row : rows) {
        if (row.get(time) != null && witness.test().test(row.get(tested))) {
          kept.merge(
              Arrays.asList(row.get(asset), measure < 0 ? null : row.get(measure)),
              row,
              (old, next) -> isBefore(next, old, time, position) ? old : next);
        }
      }
    }
  }

  /** Whether the first row is the earlier, by a column of times and then by one of positions. */
  public static boolean isBefore(Row first, Row second, int time, int position) {
    int order =
        first.get(time) instanceof Instant one && second.get(time) instanceof Instant other
            ? one.compareTo(other)
            : 0;
    return order == 0 ? placeOf(first.get(position)) < placeOf(second.get(position)) : order < 0;
  }

  private static long placeOf(@Nullable Object cell) {
    return cell instanceof Long place ? place : Objects.equals(cell, true) ? 1 : 0;
  }

  /** The opinions in the rows since the last call. */
  public List<RowBlock> drain() {
    List<RowBlock> blocks = new ArrayList<>();
    RowBuffer buffer = new RowBuffer(new Counts(), blocks::add);
    latest.forEach(
        (witness, rows) ->
            rows.values().forEach(row -> buffer.add(witness.opinion().apply(row).toRow())));
    buffer.flush();
    latest.clear();
    return blocks;
  }

  /** A writer that gives the other all rows, and their opinions before each flush. */
  public RowWriter before(RowWriter next) {
    return new RowWriter() {
      @Override
      public void write(RowBlock block) throws IOException {
        add(block);
        next.write(block);
      }

      @Override
      public void flush() throws IOException {
        for (RowBlock block : drain()) {
          next.write(block);
        }
        next.flush();
      }

      @Override
      public void close() throws IOException {
        next.close();
      }
    };
  }
}
