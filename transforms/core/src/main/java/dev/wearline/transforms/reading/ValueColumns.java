package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.PlainNumbers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs the measures of a block, a column each, in runs of a few dozen rows. Every value comes back
 * with all its bits.
 *
 * <p>A run starts with its number of rows and its number of decimals. Sensors give few digits, so
 * most runs then hold a width, a base, and each value's digits less the base in that many bytes; 0
 * stands for a missing value. Any other run holds eight bytes for each value.
 */
final class ValueColumns {
  private static final int LONGEST_RUN = 64;
  private static final int MOST_WAITING = 1 << 13;
  private static final int MOST_DECIMALS = 12;
  private static final int NO_DECIMALS = -1;
  private static final int MOST_DIGITS = 1_000_000_000;
  private static final int NO_DIGITS = Integer.MIN_VALUE;
  private static final int SHORT_HEAD = 2;
  private static final int LONG_HEAD = SHORT_HEAD + 1 + Integer.BYTES;
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private ValueColumns() {}

  /** Repacks the columns of format 1, which hold one packed double after another. */
  static List<byte[]> ofFormat1(List<byte[]> columns, int rows) {
    Writer writer = new Writer(columns.size());
    List<Unpacker> in = columns.stream().map(Unpacker::new).toList();
    for (int row = 0; row < rows; row++) {
      writer.add(in.stream().mapToDouble(Unpacker::getDouble).toArray());
    }
    return writer.toColumns();
  }

  /** Takes rows, and packs them whenever it has a run. */
  static final class Writer {
    private final Packer[] out;
    private final int runRows;
    private final int[] digits = new int[LONGEST_RUN];
    private final byte[] run = new byte[LONG_HEAD + LONGEST_RUN * Long.BYTES];

    /** One row after another. */
    private double[] waiting;

    private int rows;

    Writer(int width) {
      out = new Packer[width];
      Arrays.setAll(out, column -> new Packer());
      runRows = Math.max(1, Math.min(LONGEST_RUN, MOST_WAITING / Math.max(1, width)));
      waiting = new double[width];
    }

    void add(double[] values) {
      if (rows * out.length == waiting.length && rows > 0) {
        waiting = Arrays.copyOf(waiting, Math.min(runRows, 8 * rows) * out.length);
      }
      System.arraycopy(values, 0, waiting, rows * out.length, out.length);
      if (++rows == runRows) {
        packRuns();
      }
    }

    List<byte[]> toColumns() {
      packRuns();
      List<byte[]> columns = new ArrayList<>(out.length);
      for (Packer column : out) {
        columns.add(column.toBytes());
      }
      return columns;
    }

    private void packRuns() {
      for (int column = 0; column < out.length && rows > 0; column++) {
        int decimals = 0;
        while (decimals <= MOST_DECIMALS
            && !takeDigits(column, PlainNumbers.powerOfTen(decimals))) {
          decimals++;
        }
        run[0] = (byte) rows;
        run[1] = (byte) (decimals > MOST_DECIMALS ? NO_DECIMALS : decimals);
        int length = decimals > MOST_DECIMALS ? putDoubles(column) : putDigits();
        // More runs are likely to follow a full one, and room for them spares copying.
        out[column].reserve(out[column].size() == 0 && rows == runRows ? 12 * length : length);
        out[column].putRaw(run, length);
      }
      rows = 0;
    }

    /** False if a value is no whole number of such parts of 1. */
    private boolean takeDigits(int column, double parts) {
      for (int row = 0, at = column; row < rows; row++, at += out.length) {
        double value = waiting[at];
        double whole = Math.rint(value * parts);
        if (whole / parts == value && Math.abs(whole) < MOST_DIGITS && !isMinusZero(value)) {
          digits[row] = (int) whole;
        } else if (Double.isNaN(value)) {
          digits[row] = NO_DIGITS;
        } else {
          return false;
        }
      }
      return true;
    }

    private static boolean isMinusZero(double value) {
      return Double.doubleToRawLongBits(value) == Long.MIN_VALUE;
    }

    private int putDigits() {
      int base = MOST_DIGITS;
      int highest = NO_DIGITS;
      for (int row = 0; row < rows; row++) {
        // One less than NO_DIGITS is the highest of all numbers.
        base = Math.min(base, digits[row] - 1);
        highest = Math.max(highest, digits[row]);
      }
      int width =
          highest == NO_DIGITS
              ? 0
              : Integer.BYTES - Integer.numberOfLeadingZeros(highest - base) / 8;
      run[SHORT_HEAD] = (byte) width;
      INTS.set(run, SHORT_HEAD + 1, base);
      for (int row = 0; row < rows; row++) {
        INTS.set(run, LONG_HEAD + row * width, Math.max(digits[row], base) - base);
      }
      return LONG_HEAD + rows * width;
    }

    private int putDoubles(int column) {
      for (int row = 0, at = column; row < rows; row++, at += out.length) {
        LONGS.set(run, SHORT_HEAD + row * Long.BYTES, Double.doubleToRawLongBits(waiting[at]));
      }
      return SHORT_HEAD + rows * Long.BYTES;
    }
  }

  /** Gives the rows back. */
  static final class Reader {
    private final byte[][] columns;
    private final int[] positions;

    /** The rows of the latest runs, one after another. */
    private double[] values = {};

    private int next;
    private int end;

    Reader(List<byte[]> columns) {
      this.columns = columns.toArray(byte[][]::new);
      positions = new int[columns.size()];
    }

    void readInto(double[] row) {
      if (next == end && columns.length > 0) {
        unpackRuns();
      }
      System.arraycopy(values, next, row, 0, columns.length);
      next += columns.length;
    }

    private void unpackRuns() {
      int rows = columns[0][positions[0]];
      next = 0;
      end = rows * columns.length;
      values = values.length < end ? new double[end] : values;
      for (int column = 0; column < columns.length; column++) {
        byte[] in = columns[column];
        int start = positions[column];
        positions[column] =
            in[start + 1] == NO_DECIMALS
                ? getDoubles(in, start + SHORT_HEAD, column)
                : getDigits(in, start, column);
      }
    }

    private int getDoubles(byte[] in, int start, int column) {
      int position = start;
      for (int at = column; at < end; at += columns.length, position += Long.BYTES) {
        values[at] = Double.longBitsToDouble((long) LONGS.get(in, position));
      }
      return position;
    }

    /** Each code is read as the end of four bytes, so that none is read beyond the column. */
    private int getDigits(byte[] in, int start, int column) {
      double parts = PlainNumbers.powerOfTen(in[start + 1]);
      int width = in[start + SHORT_HEAD];
      int base = (int) INTS.get(in, start + SHORT_HEAD + 1);
      int unused = Integer.SIZE - 8 * width;
      int position = start + LONG_HEAD;
      for (int at = column; at < end; at += columns.length) {
        position += width;
        int code =
            (int) (Integer.toUnsignedLong((int) INTS.get(in, position - Integer.BYTES)) >>> unused);
        values[at] = code == 0 ? Double.NaN : (base + code) / parts;
      }
      return position;
    }
  }
}
