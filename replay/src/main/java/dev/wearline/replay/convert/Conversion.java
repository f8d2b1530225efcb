package dev.wearline.replay.convert;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.files.PlannedRows;
import dev.wearline.transforms.formats.Content;
import dev.wearline.transforms.formats.InParallel;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.sort.SpillingSorter;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.WorkMeter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.parquet.schema.MessageType;

/**
 * Converts planned files on all cores. All files get one schema, in which no cell is lost. Its
 * types are taken from the first rows; if a later cell does not fit, the files are written again
 * with wider ones. Only rows that cannot be cut into cells are rejected.
 */
public final class Conversion {
  private static final int ROWS_TO_JUDGE_BY = 2000;

  private final FilePlan plan;
  private final Map<String, String> namesByKey = new LinkedHashMap<>();

  private final StoredTypes stored = new StoredTypes();
  private final List<String> notes = new ArrayList<>();

  /** Keeps the wanted columns, or all if none is named. */
  public Conversion(FilePlan plan, List<String> wanted) throws IOException {
    this.plan = plan;
    List<String> all = plan.rows().columns().stream().filter(name -> !name.isEmpty()).toList();
    for (String name : wanted.isEmpty() ? all : ColumnNames.rejoin(wanted, all)) {
      int index = ColumnNames.indexOf(name, all);
      if (index < 0) {
        throw new InputException(
            "--columns=" + name + ": the input has no such column; wearline inspect lists them");
      }
      String found = all.get(index);
      namesByKey.putIfAbsent(ColumnNames.caseless(found), found);
    }
    if (wanted.isEmpty() && plan.rows().columns().contains("")) {
      notes.add("left out a column that has no name, and holds only numbers or nothing");
    }
    if (plan.rows().files().stream().anyMatch(file -> file.format().equals("Avro"))) {
      notes.add(
          "Avro's lists, binary values and times without a role are written as text, and the entries of its maps as columns");
    }
    plan.rows().describeFiles(stored::add);
  }

  /** What is left out, or written with another type. */
  public List<String> notes() {
    return notes;
  }

  /** The names of the files that {@link #write} makes, one for each input and in the same order. */
  public List<String> fileNames() {
    List<String> stems = plan.rows().contents().stream().map(Content::stem).toList();
    boolean keepsOrder =
        stems.equals(stems.stream().distinct().sorted().toList())
            && stems.stream().allMatch(stem -> stem.matches("[^._].*"));
    return IntStream.range(0, stems.size())
        .mapToObj(
            i ->
                (keepsOrder ? "" : String.format(Locale.ROOT, "%05d/", i))
                    + stems.get(i).replaceFirst("^[._]+", "")
                    + ".parquet")
        .toList();
  }

  /**
   * Writes each input to the place that the function gives for its number; several may share one.
   */
  public void write(IntFunction<Location> placeOf, RowBuffer rejects) throws IOException {
    Location scratch = SpillingSorter.temporaryFolder();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> deleteQuietly(scratch)));
    try {
      Map<Location, List<Piece>> byPlace = new LinkedHashMap<>();
      List<Piece> pieces = new ArrayList<>();
      for (PlannedRows part : plan.rows().parts(placeOf)) {
        pieces.add(new Piece(part, namesByKey.keySet(), scratch.child(pieces.size() + ".parquet")));
        byPlace
            .computeIfAbsent(
                placeOf.apply(part.open(0, 0).fileNumber()), place -> new ArrayList<>())
            .add(pieces.get(pieces.size() - 1));
      }
      MessageType schema = writeAll(pieces);
      for (Map.Entry<Location, List<Piece>> file : byPlace.entrySet()) {
        try (ParquetOutput output = new ParquetOutput(file.getKey(), schema)) {
          for (Piece piece : file.getValue()) {
            output.append(piece.file());
            piece.file().delete();
          }
        }
      }
      pieces.forEach(piece -> piece.report(rejects));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    } finally {
      scratch.delete();
    }
  }

  private static void deleteQuietly(Location folder) {
    try {
      folder.delete();
    } catch (IOException stillBeingWritten) {
      // What is left lies among the system's temporary files.
    }
  }

  private MessageType writeAll(List<Piece> pieces) throws IOException {
    List<String> names = List.copyOf(namesByKey.values());
    boolean[] isCopied = new boolean[names.size()];
    for (int i = 0; i < isCopied.length; i++) {
      isCopied[i] = stored.of(names.get(i)).isPresent();
    }
    ColumnType[] types = new ColumnType[names.size()];
    Arrays.fill(types, ColumnType.EMPTY);
    RowGroup first = new RowGroup(types, isCopied);
    pieces.get(0).look(first, ROWS_TO_JUDGE_BY);
    WorkMeter.READING.start(plan.rows().bytes());
    for (types = first.types(); ; WorkMeter.READING.repeat()) {
      ColumnType[] tried = types;
      MessageType schema = ParquetOutput.schema(names, tried, stored);
      AtomicBoolean inVain = new AtomicBoolean();
      // A thread's next piece reuses the arrays of its last.
      Queue<RowGroup> groups = new ConcurrentLinkedQueue<>();
      InParallel.map(
          pieces,
          piece -> {
            RowGroup group =
                Objects.requireNonNullElseGet(groups.poll(), () -> new RowGroup(tried, isCopied));
            piece.write(group, schema, inVain);
            return groups.add(group);
          });
      types = groups.stream().map(RowGroup::types).reduce(tried, Conversion::widest);
      if (!inVain.get()) {
        return schema;
      }
    }
  }

  private static ColumnType[] widest(ColumnType[] some, ColumnType[] others) {
    return IntStream.range(0, some.length)
        .mapToObj(i -> some[i].and(others[i]))
        .toArray(ColumnType[]::new);
  }
}
