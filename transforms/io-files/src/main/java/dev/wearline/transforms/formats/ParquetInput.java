package dev.wearline.transforms.formats;

import dev.wearline.transforms.storage.Location;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/** Opens a Parquet file wherever it lies. */
@Internal
public final class ParquetInput {
  private static final int TRAILER_BYTES = 8;
  private static final int LONGEST_FOOTER = 64 << 20;

  private ParquetInput() {}

  public static ParquetFileReader open(Location file) throws IOException {
    return open(Content.stored(file.path(), file));
  }

  static ParquetFileReader open(Content content) throws IOException {
    try {
      return open(new Input(content, content.size(), new byte[0]));
    } catch (IOException | RuntimeException perhapsAnUnknownType) {
      try {
        return open(withoutUnknownTypes(content));
      } catch (IOException | RuntimeException noFooter) {
        throw new IOException(
            "its Parquet footer is missing or damaged, as when a file is cut off",
            perhapsAnUnknownType);
      }
    }
  }

  private static ParquetFileReader open(InputFile input) throws IOException {
    return ParquetFileReader.open(
        input,
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs())
            .usePageChecksumVerification()
            .build());
  }

  /**
   * The library refuses a logical type that is newer than itself, so it is shown a footer without
   * those.
   */
  private static Input withoutUnknownTypes(Content content) throws IOException {
    byte[] trailer = read(content, content.size() - TRAILER_BYTES, TRAILER_BYTES);
    int length = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
    long start = content.size() - TRAILER_BYTES - length;
    FileMetaData footer =
        Util.readFileMetaData(new ByteArrayInputStream(read(content, start, length)));
    footer.getSchema().stream()
        .filter(column -> column.isSetLogicalType() && !column.getLogicalType().isSet())
        .forEach(column -> column.unsetLogicalType());
    ByteArrayOutputStream ending = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, ending);
    ending.write(
        ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).putInt(ending.size()).array());
    return new Input(content, start, ending.toByteArray());
  }

  private static byte[] read(Content content, long offset, int length) throws IOException {
    if (offset < 0 || length > LONGEST_FOOTER) {
      throw new EOFException();
    }
    try (InputStream in = content.bytes().open(offset)) {
      return in.readNBytes(length);
    }
  }

  /** So many bytes of the file, and then another ending. */
  private static final class Input implements InputFile {
    private final Content content;
    private final long kept;
    private final byte[] ending;

    Input(Content content, long kept, byte[] ending) {
      this.content = content;
      this.kept = kept;
      this.ending = ending;
    }

    @Override
    public long getLength() {
      return kept + ending.length;
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      SeekableByteChannel channel = content.file().orElseThrow().channel();
      InputStream file = Channels.newInputStream(channel);
      Switch in = new Switch(file);
      return new DelegatingSeekableInputStream(in) {
        private @Nullable ByteArrayInputStream inEnding;

        @Override
        public long getPos() throws IOException {
          return inEnding == null ? channel.position() : getLength() - inEnding.available();
        }

        /** The library seeks before it reads the footer, and before it reads a column. */
        @Override
        public void seek(long position) throws IOException {
          inEnding =
              position < kept
                  ? null
                  : new ByteArrayInputStream(ending, (int) (position - kept), ending.length);
          in.readFrom(inEnding == null ? file : inEnding);
          channel.position(Math.min(position, kept));
        }

        @Override
        public void close() throws IOException {
          channel.close();
        }
      };
    }
  }

  private static final class Switch extends FilterInputStream {
    Switch(InputStream first) {
      super(first);
    }

    void readFrom(InputStream other) {
      in = other;
    }
  }
}
