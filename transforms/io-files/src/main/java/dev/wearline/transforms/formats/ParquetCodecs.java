package dev.wearline.transforms.formats;

import io.airlift.compress.MalformedInputException;
import io.airlift.compress.lz4.Lz4Decompressor;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopCodecs;
import org.brotli.dec.BrotliInputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.Snappy;

/**
 * The library's codecs, with brotli and LZ4, for which it needs native code, and a shorter way to
 * Snappy.
 */
final class ParquetCodecs implements CompressionCodecFactory {
  /** Made only for the rarer codecs, since it loads much of Hadoop. */
  private @Nullable CompressionCodecFactory usual;

  private interface Method {
    void expand(byte[] packed, byte[] plain) throws IOException;
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    return usual().getCompressor(codec);
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return switch (codec) {
      case UNCOMPRESSED -> new Decompressor(ParquetCodecs::copy);
      case SNAPPY -> new Decompressor(ParquetCodecs::snappy);
      case BROTLI -> new Decompressor(ParquetCodecs::brotli);
      case LZ4 -> new Decompressor(ParquetCodecs::lz4);
      default -> usual().getDecompressor(codec);
    };
  }

  @Override
  public void release() {
    if (usual != null) {
      usual.release();
    }
  }

  /** The bytes of a page, which are of the given size. */
  byte[] expand(CompressionCodecName codec, byte[] packed, int size) throws IOException {
    BytesInputDecompressor method = getDecompressor(codec);
    byte[] plain = new byte[size];
    if (method instanceof Decompressor own) {
      own.method.expand(packed, plain);
    } else if (method
            .decompress(BytesInput.from(packed), size)
            .toInputStream()
            .readNBytes(plain, 0, size)
        < size) {
      throw new EOFException();
    }
    return plain;
  }

  private CompressionCodecFactory usual() {
    usual = usual == null ? HadoopCodecs.newFactory(new PlainParquetConfiguration(), 0) : usual;
    return usual;
  }

  private static void copy(byte[] packed, byte[] plain) {
    System.arraycopy(packed, 0, plain, 0, plain.length);
  }

  /** The native code trusts the size that the bytes state, so that is checked first. */
  private static void snappy(byte[] packed, byte[] plain) throws IOException {
    if (plain.length > 0
        && (Snappy.uncompressedLength(packed) != plain.length
            || Snappy.uncompress(packed, 0, packed.length, plain, 0) != plain.length)) {
      throw new EOFException();
    }
  }

  private static void brotli(byte[] packed, byte[] plain) throws IOException {
    try (InputStream in = new BrotliInputStream(new ByteArrayInputStream(packed))) {
      if (in.readNBytes(plain, 0, plain.length) < plain.length) {
        throw new EOFException();
      }
    }
  }

  /**
   * Hadoop puts two lengths before each block, and other writers store one bare block under the
   * same name.
   */
  private static void lz4(byte[] packed, byte[] plain) throws IOException {
    if (!expandsInFrames(packed, plain)
        && new Lz4Decompressor().decompress(packed, 0, packed.length, plain, 0, plain.length)
            != plain.length) {
      throw new EOFException();
    }
  }

  private static boolean expandsInFrames(byte[] packed, byte[] plain) {
    ByteBuffer in = ByteBuffer.wrap(packed);
    int filled = 0;
    while (in.remaining() >= 2 * Integer.BYTES) {
      int size = in.getInt();
      int length = in.getInt();
      if (size < 0 || size > plain.length - filled || length < 0 || length > in.remaining()) {
        return false;
      }
      try {
        filled +=
            new Lz4Decompressor().decompress(packed, in.position(), length, plain, filled, size);
      } catch (MalformedInputException noFrame) {
        return false;
      }
      in.position(in.position() + length);
    }
    return !in.hasRemaining() && filled == plain.length;
  }

  private record Decompressor(Method method) implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput packed, int size) throws IOException {
      byte[] plain = new byte[size];
      method.expand(packed.toInputStream().readAllBytes(), plain);
      return BytesInput.from(plain);
    }

    @Override
    public void decompress(ByteBuffer input, int packedSize, ByteBuffer output, int size)
        throws IOException {
      byte[] packed = new byte[packedSize];
      byte[] plain = new byte[size];
      input.get(packed);
      method.expand(packed, plain);
      output.put(plain);
    }

    @Override
    public void release() {
      // It holds nothing.
    }
  }
}
