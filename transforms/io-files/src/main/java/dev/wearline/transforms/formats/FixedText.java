package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.Words;
import java.util.Arrays;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A short text that is looked for again and again, such as a field's name, eight bytes at a time.
 */
@Internal
public final class FixedText {
  private final byte[] bytes;
  private final long[] words;

  /** The bits of the last word that are beyond the text. */
  private final int unused;

  /** The text is not empty. */
  public FixedText(byte[] bytes) {
    this.bytes = bytes;
    words = new long[(bytes.length + Long.BYTES - 1) / Long.BYTES];
    byte[] padded = Arrays.copyOf(bytes, words.length * Long.BYTES);
    Arrays.setAll(words, i -> Words.at(padded, i * Long.BYTES));
    unused = Byte.SIZE * (padded.length - bytes.length);
  }

  public int length() {
    return bytes.length;
  }

  /** Whether the text stands at this place, and ends no later than the stop. */
  public boolean isAt(byte[] line, int at, int stop) {
    if (bytes.length > stop - at) {
      return false;
    }
    int last = words.length - 1;
    if (at + words.length * Long.BYTES > line.length) {
      return Arrays.equals(line, at, at + bytes.length, bytes, 0, bytes.length);
    }
    long differences = (Words.at(line, at + last * Long.BYTES) ^ words[last]) << unused;
    for (int i = 0; i < last; i++) {
      differences |= Words.at(line, at + i * Long.BYTES) ^ words[i];
    }
    return differences == 0;
  }
}
