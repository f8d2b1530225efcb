package dev.wearline.engine;

import dev.wearline.transforms.storage.Location;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * Lets the engines keep their checkpoints in S3 through our own client. Hadoop's connector must be
 * of exactly the cluster's version of Hadoop, so a job cannot bring it along.
 */
public final class S3FileSystem extends FileSystem {
  /** The Hadoop setting that names this class. */
  public static final String SETTING = "fs.s3.impl";

  private static final long BLOCK_BYTES = 128 << 20;

  private URI bucket = URI.create("s3://unset");

  public static boolean isNeededFor(Optional<Location> folder) {
    return folder.filter(place -> place.path().startsWith("s3:")).isPresent();
  }

  @Override
  public void initialize(URI name, Configuration settings) throws IOException {
    super.initialize(name, settings);
    setConf(settings);
    bucket = URI.create("s3://" + name.getAuthority());
  }

  @Override
  public String getScheme() {
    return "s3";
  }

  @Override
  public URI getUri() {
    return bucket;
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    try {
      return new FSDataInputStream(new Reading(placeOf(file).channel()));
    } catch (NoSuchFileException absent) {
      throw new FileNotFoundException(file.toString());
    }
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission rights,
      boolean overwrite,
      int bufferSize,
      short copies,
      long blockSize,
      Progressable progress)
      throws IOException {
    if (!overwrite && exists(file)) {
      throw new FileAlreadyExistsException(file.toString());
    }
    return new FSDataOutputStream(placeOf(file).create(), statistics);
  }

  @Override
  public FSDataOutputStream append(Path file, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException("an object in S3 cannot be appended to");
  }

  /** The engines rename only files. As in HDFS, a target that exists is not replaced. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (exists(to)) {
      return false;
    }
    try {
      placeOf(from).moveTo(placeOf(to));
      return true;
    } catch (NoSuchFileException absent) {
      return false;
    }
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (!recursive && !placeOf(path).entries().isEmpty()) {
      throw new IOException(path + " is not empty");
    }
    placeOf(path).delete();
    return true;
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    List<FileStatus> found = new ArrayList<>();
    for (Location entry : placeOf(path).entries()) {
      found.add(
          statusOf(
              new Path(makeQualified(path), entry.name()),
              entry.isFolder(),
              entry.isFolder() ? 0 : entry.size()));
    }
    return found.isEmpty()
        ? Stream.of(getFileStatus(path)).filter(FileStatus::isFile).toArray(FileStatus[]::new)
        : found.toArray(FileStatus[]::new);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    try {
      return statusOf(makeQualified(path), false, placeOf(path).size());
    } catch (NoSuchFileException noFile) {
      if (placeOf(path).isFolder()) {
        return statusOf(makeQualified(path), true, 0);
      }
      throw new FileNotFoundException(path.toString());
    }
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission rights) throws IOException {
    placeOf(folder).createFolder();
    return true;
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(bucket + "/");
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    throw new UnsupportedOperationException("paths in S3 are whole");
  }

  private Location placeOf(Path path) {
    return Location.of(bucket + makeQualified(path).toUri().getPath());
  }

  private static FileStatus statusOf(Path path, boolean isFolder, long size) {
    return new FileStatus(size, isFolder, 1, BLOCK_BYTES, 0, path);
  }

  private static final class Reading extends FSInputStream {
    private final SeekableByteChannel channel;

    Reading(SeekableByteChannel channel) {
      this.channel = channel;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
      return count == 0 ? 0 : channel.read(ByteBuffer.wrap(into, offset, count));
    }

    @Override
    public void seek(long position) throws IOException {
      channel.position(position);
    }

    @Override
    public long getPos() throws IOException {
      return channel.position();
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
