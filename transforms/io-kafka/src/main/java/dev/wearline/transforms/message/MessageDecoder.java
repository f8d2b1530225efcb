package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.decode.DateOrder;
import dev.wearline.transforms.decode.OddHours;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a topic's messages with the rules that files are decoded by. Roles are bound on a sample
 * of the first messages. The columns are bound again whenever one brings its first value.
 *
 * <p>A message is cut into cells once, and then decoded in each of the ways that the analyses ask.
 */
@Internal
public final class MessageDecoder {

  private final String source;
  private final List<ReadOptions> ways;
  private final CsvRows csv;
  private final TopicColumns columns;
  private final MessageCutter cutter;
  private final OddHours hours = new OddHours();
  private final BitSet wanted = new BitSet();
  private DateOrder dateOrder;
  private @Nullable String firstFault;
  private final @Nullable TopicBinding[] bindings;

  /** Receives the rows of a message, each with its place in it. */
  public interface Receiver {
    /** The row's text is only made on request, which must come before this returns. */
    void reading(int item, Reading reading, Supplier<String> text);

    void reject(int item, String reason, String text);

    /** The next reading lacks a value of a field that no option names, as it could not be read. */
    void skippedValue();

    /** A cell is to blame for the next reject. The order is the row's place in the input. */
    default void flaw(Flaw flaw, long order) {}

    /** The row is left out on purpose: by {@code --where}, or as a row of totals. */
    default void filter(boolean byCondition) {}
  }

  private MessageDecoder(
      String source,
      List<ReadOptions> ways,
      CsvRows csv,
      TopicColumns columns,
      DateOrder dateOrder) {
    this.source = source;
    this.ways = ways;
    bindings = new TopicBinding[ways.size()];
    this.csv = csv;
    this.columns = columns;
    this.dateOrder = dateOrder;
    cutter = new MessageCutter(csv, columns, hintsOf(ways), ways.get(0));
  }

  /**
   * A decoder that has looked at some messages; they must still be decoded.
   *
   * @param source the input in a few words, such as "topic pumps"
   */
  public static MessageDecoder fromSample(
      String source, List<ReadOptions> ways, List<String> csvColumns, List<byte[]> messages) {
    CsvRows csv = CsvGuess.of(messages, csvColumns, ways.get(0).formatHints().delimiter());
    MessageDecoder decoder =
        new MessageDecoder(source, ways, csv, new TopicColumns(namedBy(ways)), DateOrder.UNKNOWN);
    messages.forEach(decoder::preview);
    if (!decoder.columns.isFull()) {
      return decoder;
    }
    // One odd message may have used up the names, so those of a usual length get theirs first.
    int usual =
        messages.stream()
            .mapToInt(message -> message.length)
            .sorted()
            .toArray()[(messages.size() - 1) / 2];
    MessageDecoder again =
        new MessageDecoder(source, ways, csv, new TopicColumns(namedBy(ways)), DateOrder.UNKNOWN);
    messages.stream()
        .sorted(Comparator.comparingInt(message -> Math.abs(message.length - usual)))
        .forEach(again::preview);
    return again;
  }

  /** Looks at one more message before the job starts. */
  public void preview(byte[] message) {
    try {
      cutter.cut(
          message,
          index -> true,
          row -> {
            row.checkShape();
            if (implied(row, Implied.REJECT).isEmpty()) {
              columns.preview(row);
            }
          });
    } catch (BadRow rejectedWhenRead) {
      // The job reports this message later, when it rejects it.
      firstFault = firstFault == null ? rejectedWhenRead.reason() : firstFault;
    }
  }

  /** Why the first of the previewed messages that could not be cut into cells could not. */
  public Optional<String> firstFault() {
    return Optional.ofNullable(firstFault);
  }

  /** The number of rows, up to 40, that the roles are judged by. */
  public int sampleSize() {
    return columns.firstRows();
  }

  /** Binds the roles, and throws {@link InputException} if the sample does not fit the options. */
  public TopicBinding bind(int way) {
    TopicBinding binding =
        new TopicBinding(columns.toSample(source), columns.rare(), ways.get(way), dateOrder);
    dateOrder = binding.dateOrder();
    bindings[way] = binding;
    wanted.clear();
    wanted.set(0, TopicColumns.FIRST);
    Stream.of(bindings)
        .filter(Objects::nonNull)
        .flatMapToInt(TopicBinding::columnsRead)
        .forEach(wanted::set);
    return binding;
  }

  /** Whether the sample had a value in a field that replays add. */
  public boolean hasSeen(Implied field) {
    return columns.hasSeen(field);
  }

  /**
   * Passes every row of the message to each way's receiver.
   *
   * @param position orders rows that bring no position; the row's place is added to it
   */
  public void decode(Message message, long position, List<? extends Receiver> receivers) {
    byte[] value = message.value();
    if (value == null) {
      receivers.forEach(receiver -> receiver.reject(0, "the message is a tombstone", ""));
      return;
    }
    int[] items = {0};
    try {
      cutter.cut(
          value, wanted::get, row -> decodeRow(row, items[0]++, message, position, receivers));
    } catch (BadRow bad) {
      String text = new String(value, 0, Math.min(value.length, 1 << 16), UTF_8);
      receivers.forEach(receiver -> receiver.reject(items[0], bad.reason(), text));
    }
  }

  public void pack(Packer out) {
    out.putLong(csv.delimiter()).putAll(csv.header(), (name, to) -> to.putString(name));
    columns.pack(out);
    hours.pack(out.putString(dateOrder.name()));
  }

  /** The version is that of the plan or state in which the decoder was packed. */
  public static MessageDecoder unpack(
      String source, List<ReadOptions> ways, Unpacker in, int version) {
    CsvRows csv = new CsvRows((char) in.getInt(), in.getAll(Unpacker::getString));
    MessageDecoder decoder =
        new MessageDecoder(
            source,
            ways,
            csv,
            TopicColumns.unpack(in, version, namedBy(ways)),
            DateOrder.valueOf(in.getString()));
    if (version > 1) {
      decoder.hours.restore(in);
    }
    decoder.rebind();
    return decoder;
  }

  private static Set<String> namedBy(List<ReadOptions> ways) {
    return hintsOf(ways).knownNames();
  }

  private static FormatHints hintsOf(List<ReadOptions> ways) {
    return ways.stream().map(ReadOptions::formatHints).reduce(FormatHints::and).orElseThrow();
  }

  private void decodeRow(
      MessageRow row,
      int item,
      Message message,
      long position,
      List<? extends Receiver> receivers) {
    Supplier<String> text =
        () -> implied(row, Implied.TEXT).isEmpty() ? row.raw() : implied(row, Implied.TEXT);
    try {
      row.checkShape();
      if (!implied(row, Implied.REJECT).isEmpty()) {
        throw new BadRow(implied(row, Implied.REJECT));
      }
      if (row.bringsNews()) {
        columns.addToSample(row);
        rebind();
      }
    } catch (BadRow bad) {
      receivers.forEach(receiver -> receiver.reject(item, bad.reason(), text.get()));
      return;
    }
    hours.nextRow();
    for (int way = 0; way < bindings.length; way++) {
      Receiver receiver = receivers.get(way);
      Reading reading;
      try {
        reading = toReading(bindings[way], row, message, position + item, receiver);
      } catch (BadRow bad) {
        double replayed = row.plainNumber(Implied.POSITION.column(), '.');
        bad.flaw()
            .ifPresent(
                flaw ->
                    receiver.flaw(
                        flaw, Double.isNaN(replayed) ? position + item : (long) replayed));
        if (bad.isTotals()) {
          receiver.filter(false);
        } else {
          receiver.reject(item, bad.reason(), text.get());
        }
        continue;
      }
      if (reading == null) {
        receiver.filter(true);
      } else {
        receiver.reading(item, reading, text);
      }
    }
  }

  /** Null if the row does not meet the conditions. */
  private @Nullable Reading toReading(
      @Nullable TopicBinding binding,
      MessageRow row,
      Message message,
      long position,
      Receiver receiver) {
    if (binding == null) {
      throw new BadRow("the row lacks a column that the options name");
    }
    if (!binding.keeps(row, message)) {
      return null;
    }
    try {
      String asset = implied(row, Implied.ASSET);
      String time = implied(row, Implied.TIME);
      String number = implied(row, Implied.ROW);

      long arrival =
          number.isEmpty()
              ? message.timestamp()
              : Micros.of(Instant.ofEpochSecond(Long.parseLong(number)));
      Reading.Builder reading =
          binding.decode(
              row,
              message,
              asset.isEmpty() ? message.topic() : asset,
              time.isEmpty() ? arrival : Micros.of(Instant.parse(time)),
              hours,
              receiver::skippedValue);
      if (columns.isFull() && !row.cell(TopicColumns.EXCESS).isEmpty() && binding.takesAnyField()) {
        receiver.skippedValue();
      }
      String failed = implied(row, Implied.FAILED);
      if (!failed.isEmpty()) {
        reading.failed(failed.equals("1"));
      }
      return reading.position(positionOf(row, position)).build();
    } catch (NumberFormatException | DateTimeException e) {
      throw new BadRow("_time, _row or _position is not as a replay writes it");
    }
  }

  private static long positionOf(MessageRow row, long otherwise) {
    double plain = row.plainNumber(Implied.POSITION.column(), '.');
    if (plain == Math.rint(plain)) {
      return (long) plain;
    }
    String place = implied(row, Implied.POSITION);
    return place.isEmpty() ? otherwise : Long.parseLong(place);
  }

  /** One odd message must not stop a run, so a binding that fails leaves the last one in place. */
  private void rebind() {
    for (int way = 0; way < bindings.length; way++) {
      try {
        bind(way);
      } catch (InputException keepTheLastBinding) {
        // Rows that the last binding cannot read are rejected one by one.
      }
    }
  }

  private static String implied(MessageRow row, Implied field) {
    return row.cell(field.column());
  }
}
