package dev.wearline.transforms.formats;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.compress.utils.InputStreamStatistics;
import org.apache.commons.io.input.ProxyInputStream;

/** Compressed bytes, known by how they start and not by their name. */
record Decompressed(Bytes compressed, Method method) implements Bytes {
  private static final long FREELY_EXPANDED = 256 << 20;
  private static final int MOST_EXPANSION = 500;

  private static final int MOST_XZ_MEMORY_KIB = 128 << 10;

  enum Method {
    GZIP,
    BZIP2,
    ZSTD,
    XZ
  }

  static Optional<Bytes> of(Bytes bytes, byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 10));
    return Map.of(
            Method.GZIP,
            "1f8b.*",
            Method.BZIP2,
            "425a683.(314159265359|177245385090)",
            Method.XZ,
            "fd377a585a00.*",
            Method.ZSTD,
            "(28b52ffd|5.2a4d18).*")
        .entrySet()
        .stream()
        .filter(magic -> start.matches(magic.getValue()))
        .findFirst()
        .map(magic -> new Decompressed(bytes, magic.getKey()));
  }

  @Override
  public InputStream open(long offset) throws IOException {
    return Bytes.wrap(
        new BufferedInputStream(compressed.open(0), 1 << 16), this::decompress, offset);
  }

  private InputStream decompress(InputStream in) throws IOException {
    return limited(
        switch (method) {
          case GZIP ->
              GzipCompressorInputStream.builder()
                  .setInputStream(in)
                  .setDecompressConcatenated(true)
                  .get();
          case BZIP2 -> new BZip2CompressorInputStream(in, /* decompressConcatenated= */ true);
          case XZ ->
              XZCompressorInputStream.builder()
                  .setInputStream(in)
                  .setDecompressConcatenated(true)
                  .setMemoryLimitKiB(MOST_XZ_MEMORY_KIB)
                  .get();
          case ZSTD -> new ZstdCompressorInputStream(in);
        });
  }

  /** Stops a stream that expands beyond anything that data does. */
  static InputStream limited(InputStream in) {
    if (!(in instanceof InputStreamStatistics counts)) {
      return in;
    }
    return new ProxyInputStream(in) {
      @Override
      protected void afterRead(int read) throws IOException {
        long expanded = counts.getUncompressedCount();
        if (expanded > FREELY_EXPANDED && expanded / MOST_EXPANSION > counts.getCompressedCount()) {
          throw new IOException(
              "it expands beyond the limit of "
                  + MOST_EXPANSION
                  + " times its size; unpack it first if that is right");
        }
      }
    };
  }
}
