package dev.wearline.transforms.storage;

import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** A place in HDFS, reached directly, through a mount table or over HTTP. */
record HadoopLocation(String path) implements Location {
  static Location of(String name) {
    if (!name.matches("(?s)[a-z]+:/.*")) {
      throw new IllegalArgumentException(
          name + " must name a whole path, as in hdfs://namenode:8020/fleet");
    }
    return new HadoopLocation(new Path(name).toString());
  }

  @Override
  public String name() {
    return file().getName();
  }

  @Override
  public Location child(String name) {
    return of(path.replaceFirst("/?$", "/") + name);
  }

  @Override
  public Location parent() {
    return of(Objects.toString(file().getParent(), path));
  }

  @Override
  public String url() {
    try {
      return system().makeQualified(file()).toString();
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  @Override
  public boolean exists() {
    return find().isPresent();
  }

  @Override
  public boolean isFolder() {
    return find().filter(FileStatus::isDirectory).isPresent();
  }

  @Override
  public long size() throws IOException {
    return status().getLen();
  }

  @Override
  public String version() throws IOException {
    FileStatus status = status();
    return status.getLen() + " " + status.getModificationTime();
  }

  @Override
  public List<Location> list() throws IOException {
    return Stream.of(system().listStatus(file()))
        .map(entry -> entry.getPath().getName())
        .sorted()
        .map(this::child)
        .toList();
  }

  @Override
  public SeekableByteChannel channel() throws IOException {
    long size = size();
    try {
      return new Channel(system().open(file()), size);
    } catch (FileNotFoundException justRemoved) {
      throw new NoSuchFileException(path);
    }
  }

  @Override
  public OutputStream create() throws IOException {
    return new BufferedOutputStream(system().create(file(), true), 1 << 16);
  }

  @Override
  public void createFolder() throws IOException {
    system().mkdirs(file());
  }

  /** A mount table cannot replace a file in one step, so the file system behind it is asked. */
  @Override
  public void moveTo(Location target) throws IOException {
    Path to = new Path(target.path());
    system().mkdirs(to.getParent());
    Path from = system().resolvePath(file());
    FileUtil.rename(
        from.getFileSystem(HadoopSettings.get()),
        from,
        new Path(system().resolvePath(to.getParent()), to.getName()),
        Options.Rename.OVERWRITE);
  }

  @Override
  public void delete() throws IOException {
    system().delete(file(), true);
  }

  @Override
  public String toString() {
    return path;
  }

  private Path file() {
    return new Path(path);
  }

  private FileStatus status() throws IOException {
    return statusIfThere().orElseThrow(() -> new NoSuchFileException(path));
  }

  private Optional<FileStatus> find() {
    try {
      return statusIfThere();
    } catch (IOException e) {
      throw unreachable(e);
    }
  }

  private Optional<FileStatus> statusIfThere() throws IOException {
    FileSystem system = system();
    return FirstContact.ask(
        system.getUri().toString(),
        () -> {
          try {
            return Optional.of(system.getFileStatus(file()));
          } catch (FileNotFoundException absent) {
            return Optional.empty();
          }
        });
  }

  private FileSystem system() throws IOException {
    Configuration settings = HadoopSettings.get();
    URI uri = file().toUri();
    if (uri.getAuthority() == null
        && !uri.getScheme().equals("viewfs")
        && !uri.getScheme().equals(FileSystem.getDefaultUri(settings).getScheme())) {
      throw new IllegalArgumentException(
          path
              + " names no server, and neither does fs.defaultFS; write "
              + uri.getScheme()
              + "://HOST:PORT/PATH, or set HADOOP_CONF_DIR");
    }
    try {
      return file().getFileSystem(settings);
    } catch (IllegalArgumentException e) {
      if (e.getCause() instanceof UnknownHostException) {
        throw new IOException("the host " + uri.getHost() + " is not known", e);
      }
      throw e;
    }
  }

  private IllegalArgumentException unreachable(IOException cause) {
    String message = String.valueOf(cause.getMessage());
    return new IllegalArgumentException(
        "cannot reach "
            + path
            + ": "
            + (message.contains("KERBEROS]")
                ? "it asks for a Kerberos ticket; run kinit, and set HADOOP_CONF_DIR"
                : message.replaceAll("(?s)[;\n].*", "")),
        cause);
  }

  private record Channel(FSDataInputStream in, long size) implements ReadOnlyChannel {
    /** Not every file system reads into a buffer, but all read into an array. */
    @Override
    public int read(ByteBuffer into) throws IOException {
      return ReadOnlyChannel.readInto(into, in);
    }

    @Override
    public long position() throws IOException {
      return in.getPos();
    }

    @Override
    public Channel position(long position) throws IOException {
      in.seek(position);
      return this;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
