package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Words;
import java.util.Arrays;

/**
 * Finds the cells of one record of delimited text, without copying them.
 *
 * <p>A cell in quotes may hold delimiters, line breaks and doubled quotes. A quote that is not
 * closed properly spoils its own line only. With a space as the delimiter, any run of blanks is
 * one.
 */
final class RecordScanner {
  /** The record may go on past the bytes at hand. */
  static final int NEEDS_MORE = -1;

  private static final int LONGEST_QUOTED = 1 << 20;

  private final byte delimiter;
  private byte[] bytes = {};
  private int limit;
  private boolean atEnd;

  int[] starts = new int[2 * Long.SIZE];
  int[] ends = new int[2 * Long.SIZE];
  int cells;
  int recordStart;
  int recordEnd;
  int lines;
  boolean badQuote;

  /** Whether a quote after a backslash is text, as R and some databases write it. */
  boolean backslashes;

  RecordScanner(char delimiter) {
    this.delimiter = (byte) delimiter;
  }

  /** Gives the bytes to scan, and whether the input ends with them. */
  void use(byte[] buffer, int length, boolean last) {
    bytes = buffer;
    limit = length;
    atEnd = last;
  }

  /** Scans the record that starts here, and returns where the next one does. */
  int scan(int start) {
    recordStart = start;
    cells = 0;
    lines = 1;
    badQuote = false;
    if (delimiter == '\n') {
      addCell(start, endOfFirstLine());
      return endAt(ends[0]);
    }
    if (delimiter == ' ') {
      return scanByteByByte();
    }
    // Delimiters are gathered as bits, 64 bytes at a time, which spares most mispredicted branches.
    int cellStart = start;
    for (int block = start; block + Long.SIZE <= limit; block += Long.SIZE) {
      long delimiters = 0;
      long stops = 0;
      int offset = 0;
      for (; offset < Long.SIZE && stops == 0; offset += Long.BYTES) {
        long word = Words.at(bytes, block + offset);
        delimiters |= Words.asBits(Words.all(word, delimiter)) << offset;
        stops = Words.first(word, '\n') | Words.first(word, '\r') | Words.first(word, '"');
      }
      if (stops == 0) {
        cellStart = addCells(cellStart, block, delimiters);
        continue;
      }
      int stop = offset - Long.BYTES + Words.indexOf(stops);
      if (bytes[block + stop] == '"') {
        break;
      }
      addCell(addCells(cellStart, block, delimiters & ~(-1L << stop)), block + stop);
      return endAt(block + stop);
    }
    return scanByteByByte();
  }

  /** Ends a cell at each bit, and returns where the next one starts. */
  private int addCells(int firstStart, int block, long delimiters) {
    reserve(Long.SIZE);
    int start = firstStart;
    int cell = cells;
    for (long left = delimiters; left != 0; left &= left - 1) {
      int end = block + Long.numberOfTrailingZeros(left);
      starts[cell] = start;
      ends[cell++] = end;
      start = end + 1;
    }
    cells = cell;
    return start;
  }

  /** Gives up on the record's quotes, and takes its first line as a record without cells. */
  int spoilFirstLine() {
    cells = 0;
    lines = 1;
    badQuote = true;
    return endAt(endOfFirstLine());
  }

  private int endOfFirstLine() {
    int i = recordStart;
    for (; i + Long.BYTES <= limit; i += Long.BYTES) {
      long word = Words.at(bytes, i);
      if (Words.firstBelow(word, '\r' + 1) != 0
          && (Words.first(word, '\n') | Words.first(word, '\r')) != 0) {
        break;
      }
    }
    while (i < limit && !isLineBreak(bytes[i])) {
      i++;
    }
    return i;
  }

  /** Whether the record's first line has a backslash before a quote. */
  boolean hasEscapedQuote() {
    for (int i = endOfFirstLine() - 1; i > recordStart; i--) {
      if (bytes[i] == '"' && bytes[i - 1] == '\\') {
        return true;
      }
    }
    return false;
  }

  boolean isQuoted(int cell) {
    return starts[cell] > recordStart && bytes[starts[cell] - 1] == '"';
  }

  private int scanByteByByte() {
    cells = 0;
    int i = skipBlanks(recordStart);
    while (true) {
      if (i < limit && bytes[i] == '"') {
        int close = closingQuote(i + 1);
        if (close < 0) {
          return close == NEEDS_MORE ? NEEDS_MORE : spoilFirstLine();
        }
        addCell(i + 1, close);
        i = delimiter == ' ' ? close + 1 : skipBlanks(close + 1);
        if (i < limit && !endsCell(bytes[i])) {
          return spoilFirstLine();
        }
      } else {
        int start = i;
        while (i < limit && !endsCell(bytes[i])) {
          i++;
        }
        addCell(start, i);
      }
      i = delimiter == ' ' ? skipBlanks(i) : i;
      if (i == limit || isLineBreak(bytes[i])) {
        return endAt(i);
      }
      i = delimiter == ' ' ? i : skipBlanks(i + 1);
    }
  }

  /** The index of the closing quote, {@link #NEEDS_MORE}, or another negative number for none. */
  private int closingQuote(int from) {
    for (int i = from; i - from < LONGEST_QUOTED; i++) {
      if (i + 1 >= limit && !atEnd) {
        return NEEDS_MORE;
      }
      if (i >= limit) {
        break;
      }
      byte following = i + 1 < limit ? bytes[i + 1] : 0;
      if (backslashes && bytes[i] == '\\' && following == '"') {
        i++;
      } else if (bytes[i] == '"') {
        if (following != '"') {
          return i;
        }
        i++;
      } else if (bytes[i] == '\n' || (bytes[i] == '\r' && following != '\n')) {
        lines++;
      }
    }
    return NEEDS_MORE - 1;
  }

  private int endAt(int at) {
    recordEnd = at;
    if (at == limit || (bytes[at] == '\r' && at + 1 == limit)) {
      return atEnd ? limit : NEEDS_MORE;
    }
    return bytes[at] == '\r' && bytes[at + 1] == '\n' ? at + 2 : at + 1;
  }

  private int skipBlanks(int from) {
    int i = from;
    while (i < limit && (bytes[i] == ' ' || (bytes[i] == '\t' && delimiter != '\t'))) {
      i++;
    }
    return i;
  }

  private boolean endsCell(byte next) {
    return next == delimiter || isLineBreak(next) || (delimiter == ' ' && next == '\t');
  }

  private static boolean isLineBreak(byte next) {
    return next == '\n' || next == '\r';
  }

  private void addCell(int start, int end) {
    reserve(1);
    starts[cells] = start;
    ends[cells++] = end;
  }

  private void reserve(int more) {
    if (cells + more > starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
      ends = Arrays.copyOf(ends, starts.length);
    }
  }
}
