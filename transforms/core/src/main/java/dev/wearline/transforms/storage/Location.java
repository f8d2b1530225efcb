package dev.wearline.transforms.storage;

import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A file or folder, which need not exist yet. It means the same place to every worker. Get one from
 * {@link #of}; it is not for implementing.
 */
public interface Location extends Serializable {
  /** The place that a user named: a path, or an address such as {@code s3://bucket/readings}. */
  static Location of(String name) {
    return of(name, Path.of(""));
  }

  /** The place that a user named while working in the given folder. */
  @Internal
  static Location of(String name, Path workingFolder) {
    return Addresses.hasScheme(name)
        ? Addresses.locate(name)
        : LocalLocation.of(workingFolder.resolve(name));
  }

  @Internal
  static Location of(Path path) {
    return LocalLocation.of(path);
  }

  /** The last part of the path. */
  String name();

  /** The whole path. */
  String path();

  Location child(String name);

  boolean exists();

  /** The folder that holds this. A root is its own parent. */
  @Internal
  Location parent();

  /** The path in this machine's file system, if it is in that. */
  @Internal
  default Optional<Path> local() {
    return Optional.empty();
  }

  /** The path with its scheme and server, as an engine needs it. */
  @Internal
  String url();

  @Internal
  boolean isFolder();

  @Internal
  long size() throws IOException;

  /** A text that changes whenever the file does. */
  @Internal
  String version() throws IOException;

  /** What a folder holds, by name. */
  @Internal
  List<Location> list() throws IOException;

  /** The same, or nothing if there is no such folder. */
  @Internal
  default List<Location> entries() throws IOException {
    return isFolder() ? list() : List.of();
  }

  /** Throws {@link java.nio.file.NoSuchFileException} if the file is not there. */
  @Internal
  SeekableByteChannel channel() throws IOException;

  @Internal
  default InputStream open(long offset) throws IOException {
    return Channels.newInputStream(channel().position(offset));
  }

  @Internal
  default byte[] readAll() throws IOException {
    try (InputStream in = open(0)) {
      return in.readAllBytes();
    }
  }

  /** Makes or replaces the file, and the folders above it. */
  @Internal
  OutputStream create() throws IOException;

  @Internal
  void createFolder() throws IOException;

  /** Moves a file, replacing one that is already there. The target appears whole or not at all. */
  @Internal
  void moveTo(Location target) throws IOException;

  /** Whether a move takes no time. Otherwise it is a copy and a deletion. */
  @Internal
  default boolean canRename() {
    return true;
  }

  /** Copies a file within its store. The target appears whole or not at all. */
  @Internal
  default void copyTo(Location target) throws IOException {
    target.replaceWith(
        out -> {
          try (InputStream in = open(0)) {
            in.transferTo(out);
          }
        });
  }

  /** Writes the content of a file. */
  @Internal
  interface Writing {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Makes or replaces the file, which appears whole or not at all.
   *
   * @param draft where the content is written first, in a store that can rename
   */
  @Internal
  default void replaceWith(Location draft, Writing content) throws IOException {
    boolean isMoved = false;
    try {
      try (OutputStream out = draft.create()) {
        content.writeTo(out);
      }
      draft.moveTo(this);
      isMoved = true;
    } finally {
      if (!isMoved) {
        draft.delete();
      }
    }
  }

  /** Makes or replaces the file, which appears whole or not at all. */
  @Internal
  default void replaceWith(byte[] content) throws IOException {
    replaceWith(out -> out.write(content));
  }

  private void replaceWith(Writing content) throws IOException {
    replaceWith(parent().child(name() + "." + UUID.randomUUID() + ".new"), content);
  }

  /** Removes the file, or the folder and all it holds. Links are not followed. */
  @Internal
  void delete() throws IOException;

  /**
   * Refuses a remote folder that cannot be written, so that missing rights show before the work.
   */
  @Internal
  default void requireWritable(String option) {
    if (local().isEmpty()) {
      try {
        exists();
        tryWriting();
      } catch (IOException e) {
        throw new IllegalArgumentException(
            option + " " + this + " cannot be written: " + InputException.describe(e), e);
      }
    }
  }

  /** Writes and deletes a hidden file in this folder, so that missing rights show early. */
  @Internal
  default void tryWriting() throws IOException {
    Location trial = child(".trial-" + UUID.randomUUID());
    trial.create().close();
    trial.delete();
  }
}
