package dev.wearline.transforms.formats;

import dev.wearline.transforms.storage.Location;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * The files in a tar archive. A compressed one can only be read from its start, so each process
 * unpacks it once, to a temporary file that it removes on exit.
 */
final class Tars {
  private static final int BLOCK = 512;
  private static final Map<String, Path> UNPACKED = new HashMap<>();

  private Tars() {}

  static boolean isTar(byte[] head) {
    return TarArchiveInputStream.matches(head, head.length);
  }

  static List<Archived> list(Bytes archive) throws IOException {
    String id = UUID.randomUUID().toString();
    Path file = unpacked(id, archive);
    try (TarFile tar = new TarFile(file)) {
      List<Archived> files = new ArrayList<>();
      long end = 0;
      for (TarArchiveEntry entry : tar.getEntries()) {
        end = entry.getDataOffset() + entry.getSize();
        if (entry.isSparse()) {
          throw new IOException("it holds a sparse file; unpack it first");
        }
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          files.add(
              new Archived(
                  entry.getName(),
                  entry.getSize(),
                  new Member(id, archive, entry.getDataOffset(), entry.getSize())));
        }
      }
      // A whole archive ends in blocks of zeros.
      if (Files.size(file) < (end + BLOCK - 1) / BLOCK * BLOCK + BLOCK) {
        throw new EOFException();
      }
      return files;
    }
  }

  private static synchronized Path unpacked(String id, Bytes archive) throws IOException {
    Path file = UNPACKED.get(id);
    if (file == null) {
      file = Files.createTempFile("wearline-", ".tar");
      file.toFile().deleteOnExit();
      try (InputStream in = archive.open(0);
          OutputStream out = Files.newOutputStream(file)) {
        in.transferTo(out);
      }
      UNPACKED.put(id, file);
    }
    return file;
  }

  private record Member(String id, Bytes archive, long start, long size) implements Bytes {
    @Override
    public InputStream open(long offset) throws IOException {
      InputStream in = Location.of(unpacked(id, archive)).open(start + offset);
      return BoundedInputStream.builder().setInputStream(in).setMaxCount(size - offset).get();
    }

    @Override
    public boolean isSeekable() {
      return true;
    }
  }
}
