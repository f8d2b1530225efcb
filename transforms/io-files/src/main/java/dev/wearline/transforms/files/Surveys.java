package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.DateOrder;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.formats.Part;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.Reading;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The passes over whole files that some inputs need before they can be read in parts. */
final class Surveys {
  private static final int VALUES_TO_JUDGE_BY = 5;

  private Surveys() {}

  /** Looks at one record, and says whether to go on. */
  interface Visitor {
    boolean visit(RecordReader record);
  }

  /** Numbers the rows from 0, or up to -1 for history, which must not advance the clock. */
  static List<Split> numberRows(List<Split> splits, boolean history) {
    long[] counts =
        splits.parallelStream()
            .mapToLong(split -> scan(split.file(), split.part(), record -> true))
            .toArray();
    long row = history ? -Arrays.stream(counts).sum() : 0;
    List<Split> numbered = new ArrayList<>();
    for (int i = 0; i < counts.length; i++) {
      numbered.add(splits.get(i).startingAt(row));
      row += counts[i];
    }
    return numbered;
  }

  /** Marks each asset's last reading as its failure. */
  static List<Split> markFinalRows(List<Split> splits) {
    record Last(Reading reading, int split) {}
    Map<String, Last> byAsset = new ConcurrentHashMap<>();
    IntStream.range(0, splits.size())
        .parallel()
        .forEach(
            index ->
                readAll(
                    splits.get(index),
                    reading ->
                        byAsset.merge(
                            reading.asset(),
                            new Last(reading, index),
                            (first, second) ->
                                Reading.ORDER.compare(first.reading(), second.reading()) > 0
                                    ? first
                                    : second)));
    Map<Integer, Set<Long>> bySplit =
        byAsset.values().stream()
            .collect(
                Collectors.groupingBy(
                    Last::split,
                    Collectors.mapping(last -> last.reading().position(), Collectors.toSet())));
    return IntStream.range(0, splits.size())
        .mapToObj(i -> splits.get(i).failingAt(bySplit.getOrDefault(i, Set.of())))
        .toList();
  }

  /** Refuses a series whose id comes twice, since it may then name machines. */
  static void requireUniqueIds(TableFile file, int column) {
    double[] previous = {Double.NEGATIVE_INFINITY};
    // Ids that only rise cannot repeat, so none of them has to be remembered.
    scan(
        file,
        file.whole(),
        record -> {
          record.checkShape();
          double id = record.plainNumber(column, '.');
          previous[0] = id > previous[0] ? id : Double.NaN;
          return !Double.isNaN(previous[0]);
        });
    if (!Double.isNaN(previous[0])) {
      return;
    }
    Set<String> seen = new HashSet<>();
    scan(
        file,
        file.whole(),
        record -> {
          record.checkShape();
          String id = record.text(column);
          if (!id.isEmpty() && !seen.add(id)) {
            throw new InputException(
                "id '"
                    + BadRow.shorten(id, 40)
                    + "' comes again on line "
                    + record.line()
                    + " of "
                    + file.content().name()
                    + ", so it may name machines.\nPass --asset=id if it does, or --sequence=id if it only orders rows.");
          }
          return true;
        });
  }

  /**
   * The order that most of the file's first telling dates show, so that one typo decides nothing.
   */
  static DateOrder dateOrder(TableFile file, int column) {
    List<DateOrder> shown = new ArrayList<>();
    scan(
        file,
        file.whole(),
        record -> {
          record.checkShape();
          DateOrder order = DateOrder.shownBy(record.text(column));
          return order == DateOrder.UNKNOWN || (shown.add(order) && shown.size() < 100);
        });
    int lean = 2 * Collections.frequency(shown, DateOrder.DAY_FIRST) - shown.size();
    if (lean == 0) {
      return DateOrder.UNKNOWN;
    }
    return lean > 0 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
  }

  /** The first values of each of some columns, wherever those are in the file. */
  static List<List<String>> firstValues(TableFile file, List<Integer> columns) {
    List<List<String>> rows = new ArrayList<>();
    Map<Integer, Integer> lacking = new HashMap<>();
    columns.forEach(column -> lacking.put(column, VALUES_TO_JUDGE_BY));
    scan(
        file,
        file.whole(),
        record -> {
          record.checkShape();
          List<Integer> filled =
              lacking.keySet().stream()
                  .filter(column -> !RowDecoder.category(record, column).isEmpty())
                  .toList();
          if (!filled.isEmpty()) {
            // Only these cells are kept, since the row may be very wide.
            Map<Integer, String> cells =
                filled.stream().collect(Collectors.toMap(column -> column, record::text));
            rows.add(Samples.row(file.columns().size(), column -> cells.getOrDefault(column, "")));
            filled.forEach(
                column ->
                    lacking.computeIfPresent(column, (key, left) -> left == 1 ? null : left - 1));
          }
          return !lacking.isEmpty();
        });
    return rows;
  }

  /** Two different values of a column, or fewer if it has no more. */
  static List<String> twoValues(TableFile file, int column) {
    Set<String> values = new LinkedHashSet<>();
    scan(
        file,
        file.whole(),
        record -> {
          record.checkShape();
          values.add(record.repeatedText(column));
          values.remove("");
          return values.size() < 2;
        });
    return List.copyOf(values);
  }

  /**
   * Joins each part that starts near a change of the clocks to the one before, since only the order
   * of the rows tells the time there.
   */
  static List<Part> keepOddHoursWhole(TableFile file, List<Part> parts, RowDecoder decoder) {
    List<Part> joined = new ArrayList<>();
    for (Part part : parts) {
      boolean[] near = {false};
      if (!joined.isEmpty() && decoder.changesClocks()) {
        scan(
            file,
            part,
            record -> {
              record.checkShape();
              near[0] = decoder.isNearAChangeOfClocks(record);
              return false;
            });
      }
      Part start = near[0] ? joined.remove(joined.size() - 1) : part;
      joined.add(new Part(start.start(), part.end(), start.firstLine()));
    }
    return joined;
  }

  private static void readAll(Split split, Consumer<Reading> readings) {
    try (SplitReader reader = new SplitReader(split)) {
      while (reader.step()) {
        Optional.ofNullable(reader.identify()).ifPresent(readings);
      }
    } catch (IOException e) {
      throw new InputException(split.file().content().name(), e);
    }
  }

  static long scan(TableFile file, Part part, Visitor visitor) {
    long records = 0;
    try (RecordReader reader = file.open(part)) {
      while (reader.next() && visitUnlessBad(visitor, reader)) {
        records++;
      }
    } catch (IOException e) {
      throw new InputException(file.content().name(), e);
    }
    return records;
  }

  private static boolean visitUnlessBad(Visitor visitor, RecordReader record) {
    try {
      return visitor.visit(record);
    } catch (BadRow rejectedWhenRead) {
      return true;
    }
  }
}
