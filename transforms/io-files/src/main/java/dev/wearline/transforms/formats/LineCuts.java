package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.input.Words;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** Cuts text into parts at line feeds. All cores count the lines, and no cell is looked at. */
final class LineCuts {
  private static final int BUFFER_BYTES = 1 << 17;

  private LineCuts() {}

  /**
   * A stretch of the text, whose end may lie anywhere in a line.
   *
   * @param lines how many lines end in it, up to its last line feed
   * @param cut the offset after its last line feed; -1 if it has none, or cannot be cut by lines
   */
  private record Stretch(long lines, long cut) {
    static final Stretch UNCUT = new Stretch(0, -1);
  }

  /**
   * Parts of about this size. The last one is all that is left, from where a quote or a carriage
   * return by itself first stands in the way.
   */
  static List<Part> of(Content content, Part whole, long bytes, boolean mindsQuotes) {
    long count = (content.size() - whole.start() - bytes / 2) / bytes;
    List<Stretch> stretches =
        InParallel.map(
            LongStream.range(0, count).boxed().toList(),
            i -> count(content, whole.start() + i * bytes, bytes, mindsQuotes));
    List<Part> parts = new ArrayList<>();
    Part rest = whole;
    for (int i = 0; i < stretches.size() && stretches.get(i).cut >= 0; i++) {
      Stretch stretch = stretches.get(i);
      parts.add(new Part(rest.start(), stretch.cut, rest.firstLine()));
      rest = new Part(stretch.cut, whole.end(), rest.firstLine() + stretch.lines);
    }
    parts.add(rest);
    return parts;
  }

  private static Stretch count(Content content, long start, long length, boolean mindsQuotes) {
    // One byte more is read, to see what follows a carriage return.
    byte[] buffer = new byte[BUFFER_BYTES + 2 * Long.BYTES];
    long lines = 0;
    long cut = -1;
    try (InputStream in = content.bytes().open(start)) {
      buffer[0] = (byte) in.read();
      for (long done = 0; done < length; done += BUFFER_BYTES) {
        int size = (int) Math.min(BUFFER_BYTES, length - done);
        int feeds = in.readNBytes(buffer, 1, size) < size ? -1 : feeds(buffer, size, mindsQuotes);
        if (feeds < 0) {
          return Stretch.UNCUT;
        }
        lines += feeds;
        cut = feeds == 0 ? cut : start + done + afterLastFeed(buffer, size);
        buffer[0] = buffer[size];
      }
    } catch (IOException e) {
      throw new InputException(content.name(), e);
    }
    return new Stretch(lines, cut);
  }

  /** The number of line feeds, or -1 if those do not tell the records. */
  private static int feeds(byte[] buffer, int size, boolean mindsQuotes) {
    int feeds = 0;
    for (int at = 0; at < size; at += Long.BYTES) {
      // Line breaks and quotes are among the few characters before the # sign.
      long hits = Words.firstBelow(Words.at(buffer, at), mindsQuotes ? '#' : '\r' + 1);
      for (; hits != 0; hits &= hits - 1) {
        int i = at + Words.indexOf(hits);
        if (i < size && buffer[i] == '\n') {
          feeds++;
        } else if (i < size
            && (buffer[i] == '\r' ? buffer[i + 1] != '\n' : buffer[i] == '"' && mindsQuotes)) {
          return -1;
        }
      }
    }
    return feeds;
  }

  private static int afterLastFeed(byte[] buffer, int size) {
    int after = size;
    while (buffer[after - 1] != '\n') {
      after--;
    }
    return after;
  }
}
