package dev.wearline.transforms.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A place in the machine's own file system, which on a cluster must be a shared mount. */
record LocalLocation(String path) implements Location {
  static Location of(Path path) {
    return new LocalLocation(path.toAbsolutePath().normalize().toString());
  }

  @Override
  public String name() {
    return Objects.toString(file().getFileName(), "");
  }

  @Override
  public Location child(String name) {
    return new LocalLocation(file().resolve(name).toString());
  }

  @Override
  public Location parent() {
    return new LocalLocation(Objects.toString(file().getParent(), path));
  }

  @Override
  public Optional<Path> local() {
    return Optional.of(file());
  }

  @Override
  public String url() {
    return "file://" + path;
  }

  @Override
  public String version() throws IOException {
    BasicFileAttributes facts = Files.readAttributes(file(), BasicFileAttributes.class);
    return facts.size() + " " + facts.lastModifiedTime() + " " + facts.fileKey();
  }

  @Override
  public boolean exists() {
    return Files.exists(file());
  }

  @Override
  public boolean isFolder() {
    return Files.isDirectory(file());
  }

  @Override
  public long size() throws IOException {
    if (!Files.isRegularFile(file())) {
      throw new IOException("it is not a regular file; save a pipe's content to a file first");
    }
    return Files.size(file());
  }

  @Override
  public List<Location> list() throws IOException {
    try (Stream<Path> entries = Files.list(file())) {
      return entries.map(Path::toString).sorted().<Location>map(LocalLocation::new).toList();
    }
  }

  @Override
  public SeekableByteChannel channel() throws IOException {
    return FileChannel.open(file());
  }

  @Override
  public OutputStream create() throws IOException {
    parent().createFolder();
    return new BufferedOutputStream(Files.newOutputStream(file()), 1 << 16);
  }

  @Override
  public void createFolder() throws IOException {
    if (!isFolder()) {
      Files.createDirectories(file());
    }
  }

  @Override
  public void moveTo(Location target) throws IOException {
    target.parent().createFolder();
    Files.move(file(), target.local().orElseThrow(), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete() throws IOException {
    if (Files.isDirectory(file(), LinkOption.NOFOLLOW_LINKS)) {
      for (Location entry : list()) {
        entry.delete();
      }
    }
    Files.deleteIfExists(file());
  }

  @Override
  public String toString() {
    return path;
  }

  private Path file() {
    return Path.of(path);
  }
}
