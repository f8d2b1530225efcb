package dev.wearline.transforms.buckets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wearline.transforms.input.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.io.StreamCorruptedException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Stores a piece of state in buckets, and gives the engine a short reference to checkpoint in its
 * place. Only the buckets that the piece's previous version lacks are written.
 *
 * <p>Each piece has a slot, which is a folder of {@link Segment} files. A file never changes, so an
 * older checkpoint stays whole until {@link UnusedSegments} finds that nothing refers to it.
 *
 * @param root the folder of all slots; empty if the job takes no checkpoints
 * @param writes whether new state goes into buckets; references are resolved either way
 */
@Internal
public record Buckets(String root, boolean writes) implements Serializable {
  /** Leaves all state with the engine. */
  public static final Buckets NONE = new Buckets("", false);

  private static final String PREFIX = "wearline-buckets:";

  /** Its group is the path of a segment below the root. State itself starts with a small number. */
  static final Pattern REFERENCE = Pattern.compile(PREFIX + "([\\w-]+/[\\w-]+/[0-9a-f-]{36});");

  private static final int LONGEST_REFERENCE = 300;
  private static final int LARGEST_LEFT_WITH_THE_ENGINE = 8 << 10;

  /**
   * Returns what the engine is to keep: a reference, or the content itself if that has always been
   * small.
   *
   * @param slot the analysis and the piece, such as {@code stats/stats-assets-3}
   * @param previous what this method returned for the piece before, if anything
   */
  public byte[] put(String slot, byte[] content, byte @Nullable [] previous) {
    Optional<Path> earlier = Optional.ofNullable(previous).flatMap(this::segmentOf);
    if (!writes || (earlier.isEmpty() && content.length <= LARGEST_LEFT_WITH_THE_ENGINE)) {
      return content;
    }
    try {
      String name = Segment.write(Path.of(root, slot), content, earlier);
      return (PREFIX + slot + "/" + name + ";").getBytes(ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The content for which {@link #put} returned these bytes. */
  public byte[] get(byte[] kept) {
    Optional<Path> segment = segmentOf(kept);
    try {
      return segment.isEmpty() ? kept : Segment.read(segment.get());
    } catch (NoSuchFileException | StreamCorruptedException | EOFException e) {
      throw new InputException(
          "the job's state in "
              + segment.orElseThrow().getParent()
              + " is missing or damaged; restore the whole checkpoint folder, or name a new one");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static boolean isReference(byte[] kept) {
    return pathIn(kept).isPresent();
  }

  private Optional<Path> segmentOf(byte[] kept) {
    return pathIn(kept).map(path -> Path.of(root, path));
  }

  private static Optional<String> pathIn(byte[] kept) {
    return kept.length > LONGEST_REFERENCE
        ? Optional.empty()
        : Optional.of(REFERENCE.matcher(new String(kept, ISO_8859_1)))
            .filter(Matcher::matches)
            .map(found -> found.group(1));
  }
}
