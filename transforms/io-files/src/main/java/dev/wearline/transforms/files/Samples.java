package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.beam.sdk.annotations.Internal;

/** Takes the {@link Sample} of a file. */
@Internal
public final class Samples {
  private static final int MOST_ROWS = 1000;
  private static final int MOST_CELLS = 20_000;

  private static final int FEWEST_ROWS = 5;

  private Samples() {}

  public static Sample of(TableFile file) {
    int width = file.columns().size();
    if (file.isColumnar()) {
      return new Sample(
          file.content().name(), file.columns(), true, file.delimiter(), lazyRows(file));
    }
    List<List<String>> rows = new ArrayList<>();
    try (RecordReader reader = file.open(file.whole())) {
      for (int seen = 0;
          seen < MOST_ROWS && (seen * width < MOST_CELLS || seen < FEWEST_ROWS) && reader.next();
          seen++) {
        wellFormed(reader, width).ifPresent(rows::add);
      }
    } catch (IOException e) {
      throw new InputException(file.content().name(), e);
    }
    return new Sample(
        file.content().name(), file.columns(), file.hasHeader(), file.delimiter(), rows);
  }

  /** Rows whose columns are read when they are first looked at. */
  private static List<List<String>> lazyRows(TableFile file) {
    Map<Integer, List<String>> columns = new HashMap<>();
    IntFunction<List<String>> column =
        index ->
            columns.computeIfAbsent(
                index, unused -> firstCells(file, record -> record.text(index)));
    return IntStream.range(0, firstCells(file, record -> "").size())
        .mapToObj(row -> row(file.columns().size(), index -> column.apply(index).get(row)))
        .toList();
  }

  /** A row whose cells are made when they are looked at. */
  static List<String> row(int width, IntFunction<String> cell) {
    return new AbstractList<>() {
      @Override
      public String get(int index) {
        return cell.apply(index);
      }

      @Override
      public int size() {
        return width;
      }
    };
  }

  private static List<String> firstCells(TableFile file, Function<RecordReader, String> cell) {
    List<String> cells = new ArrayList<>();
    try (RecordReader reader = file.open(file.whole())) {
      while (cells.size() < MOST_ROWS && reader.next()) {
        cells.add(cell.apply(reader));
      }
    } catch (IOException e) {
      throw new InputException(file.content().name(), e);
    }
    return cells;
  }

  private static Optional<List<String>> wellFormed(RecordReader reader, int width) {
    try {
      reader.checkShape();
      return Optional.of(IntStream.range(0, width).mapToObj(reader::text).toList());
    } catch (BadRow rejectedWhenRead) {
      return Optional.empty();
    }
  }
}
