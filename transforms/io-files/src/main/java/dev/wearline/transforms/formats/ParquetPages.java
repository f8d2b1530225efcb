package dev.wearline.transforms.formats;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;

/**
 * The pages of one column of a row group, one at a time. The library would hold them all, which for
 * a million rows of many sensors takes hundreds of megabytes.
 */
final class ParquetPages {
  private final ColumnChunkMetaData chunk;
  private final ParquetCodecs codecs;
  private final InputStream in;

  /** The header and the bytes, which are no longer compressed. */
  static final class Page {
    final PageHeader header;
    final byte[] bytes;

    Page(PageHeader header, byte[] bytes) {
      this.header = header;
      this.bytes = bytes;
    }
  }

  ParquetPages(
      SeekableByteChannel file, ColumnChunkMetaData chunk, ParquetCodecs codecs, int bufferBytes) {
    this.chunk = chunk;
    this.codecs = codecs;
    in =
        new BufferedInputStream(
            new Stretch(file, chunk.getStartingPos()),
            (int) Math.max(1, Math.min(bufferBytes, chunk.getTotalSize())));
  }

  Page next() throws IOException {
    PageHeader header = Util.readPageHeader(in);
    if (header.getCompressed_page_size() > chunk.getTotalSize()) {
      throw new IOException("a page is larger than its column");
    }
    byte[] stored = new byte[header.getCompressed_page_size()];
    if (in.readNBytes(stored, 0, stored.length) < stored.length) {
      throw new EOFException();
    }
    if (header.isSetCrc()) {
      CRC32 sum = new CRC32();
      sum.update(stored);
      if ((int) sum.getValue() != header.getCrc()) {
        throw new IOException("a page's checksum is wrong");
      }
    }
    return new Page(header, expand(header, stored));
  }

  /** A page of version 2 starts with its levels, which are never compressed. */
  private byte[] expand(PageHeader header, byte[] stored) throws IOException {
    int size = header.getUncompressed_page_size();
    if (!header.isSetData_page_header_v2()) {
      return codecs.expand(chunk.getCodec(), stored, size);
    }
    DataPageHeaderV2 own = header.getData_page_header_v2();
    int levels = own.getRepetition_levels_byte_length() + own.getDefinition_levels_byte_length();
    if (!own.isIs_compressed() || size == levels) {
      return stored;
    }
    byte[] values =
        codecs.expand(
            chunk.getCodec(), Arrays.copyOfRange(stored, levels, stored.length), size - levels);
    return ByteBuffer.allocate(size).put(stored, 0, levels).put(values).array();
  }

  /** Reads on from its own place in a file that other columns read too. */
  private static final class Stretch extends InputStream {
    private final SeekableByteChannel file;
    private long position;

    Stretch(SeekableByteChannel file, long position) {
      this.file = file;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) == 1 ? one[0] & 0xFF : -1;
    }

    @Override
    public int read(byte[] bytes, int start, int length) throws IOException {
      int read = file.position(position).read(ByteBuffer.wrap(bytes, start, length));
      position += Math.max(0, read);
      return read;
    }
  }
}
