package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.trees.AvroTrees;
import dev.wearline.transforms.trees.Trees;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Arrays;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.commons.lang3.ArrayUtils;

/** An Avro file, read by its own schema. */
record AvroFile(Content content) implements TreeSource {
  static final String MAGIC = "Obj\1";

  private static final int MARKER_BYTES = 16;
  private static final int LONGEST_HEADER = 1 << 20;

  /**
   * Avro's reader ends quietly in a block that is cut off. A whole file ends with the marker that
   * ends its header.
   */
  static AvroFile of(Content content) throws IOException {
    byte[] tail = {};
    try (InputStream in =
        content.bytes().open(content.isStored() ? Math.max(0, content.size() - MARKER_BYTES) : 0)) {
      for (byte[] more = in.readNBytes(1 << 16); more.length > 0; more = in.readNBytes(1 << 16)) {
        byte[] both = ArrayUtils.addAll(tail, more);
        tail = Arrays.copyOfRange(both, Math.max(0, both.length - MARKER_BYTES), both.length);
      }
    }
    if (!Arrays.equals(tail, marker(content))) {
      throw new EOFException();
    }
    return new AvroFile(content);
  }

  private static byte[] marker(Content content) throws IOException {
    BinaryDecoder header =
        DecoderFactory.get().binaryDecoder(content.bytes().head(LONGEST_HEADER), null);
    byte[] marker = new byte[MARKER_BYTES];
    try {
      header.skipFixed(MAGIC.length());
      for (long left = header.readMapStart();
          left > 0;
          left = left > 1 ? left - 1 : header.mapNext()) {
        header.skipString();
        header.skipBytes();
      }
      header.readFixed(marker);
    } catch (RuntimeException e) {
      throw new IOException("its Avro header is damaged", e);
    }
    return marker;
  }

  @Override
  public String format() {
    return "Avro";
  }

  @Override
  public Reader open(Part part) throws IOException {
    InputStream in = content.bytes().open(0);
    try {
      return new Records(new DataFileStream<>(in, new AvroTrees()));
    } catch (IOException | RuntimeException e) {
      in.close();
      throw new IOException("its Avro header is damaged, or names a codec that is not read", e);
    }
  }

  private static final class Records implements Reader {
    private final DataFileStream<Object> stream;
    private Object record = Trees.NULL;
    private long number;

    Records(DataFileStream<Object> stream) {
      this.stream = stream;
    }

    @Override
    public boolean next() throws IOException {
      try {
        if (!stream.hasNext()) {
          return false;
        }
        record = stream.next(null);
        number++;
        return true;
      } catch (BadRow beyondALimit) {
        throw new IOException(
            "in record " + (number + 1) + ", " + beyondALimit.reason(), beyondALimit);
      } catch (IOException | RuntimeException e) {
        throw new IOException("it is damaged or cut off after record " + number, e);
      }
    }

    @Override
    public Object record() {
      return record;
    }

    @Override
    public long line() {
      return number;
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }
}
