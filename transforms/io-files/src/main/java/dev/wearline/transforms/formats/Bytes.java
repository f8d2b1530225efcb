package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.Charset;
import org.apache.commons.io.input.ReaderInputStream;

/** Bytes that can be read again and again, by any worker. */
interface Bytes extends Serializable {
  InputStream open(long offset) throws IOException;

  /** Whether an offset is reached without reading all that lies before it. */
  default boolean isSeekable() {
    return false;
  }

  default byte[] head(int length) throws IOException {
    try (InputStream in = open(0)) {
      return in.readNBytes(length);
    }
  }

  /** Wraps a stream and skips to an offset in the result, and closes the stream if that fails. */
  static InputStream wrap(InputStream in, Wrapper wrapper, long offset) throws IOException {
    try {
      InputStream wrapped = wrapper.wrap(in);
      wrapped.skipNBytes(offset);
      return wrapped;
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** Makes one stream from another. */
  interface Wrapper {
    InputStream wrap(InputStream in) throws IOException;
  }

  /** A file as it is stored. */
  record Stored(Location file) implements Bytes {
    @Override
    public InputStream open(long offset) throws IOException {
      return file.open(offset);
    }

    @Override
    public boolean isSeekable() {
      return true;
    }
  }

  /** A table of a database has rows, and no bytes. */
  record OfTable(String name) implements Bytes {
    @Override
    public InputStream open(long offset) {
      return InputStream.nullInputStream();
    }
  }

  /** Text in another encoding, as UTF-8. */
  record Converted(Bytes text, String encoding) implements Bytes {
    @Override
    public InputStream open(long offset) throws IOException {
      return wrap(
          text.open(0),
          in ->
              ReaderInputStream.builder()
                  .setReader(new InputStreamReader(in, Charset.forName(encoding).newDecoder()))
                  .setCharset(UTF_8)
                  .get(),
          offset);
    }
  }
}
