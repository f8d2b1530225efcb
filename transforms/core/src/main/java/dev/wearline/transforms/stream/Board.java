package dev.wearline.transforms.stream;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Where the readers of a source tell each other how far they have got: a small file for each, in a
 * shared folder. Beam has no way back to a source.
 *
 * <p>A post outlasts a restart, so it may be ahead of its reader for a moment. That loses no row,
 * since lanes wait for each reader's own watermark.
 */
@Internal
public final class Board {
  private final Location folder;
  private final int reader;
  private final byte[][] posts;

  public Board(Crew crew, int reader) {
    folder = Location.of(crew.board());
    this.reader = reader;
    posts = new byte[crew.readers()][0];
  }

  /** Nothing is written if the post is the same as the last. */
  public void post(byte[] own) throws IOException {
    if (!Arrays.equals(own, posts[reader])) {
      fileOf(reader).replaceWith(own);
      posts[reader] = own;
    }
  }

  /** The posts of the other readers that have changed since the last call, by reader. */
  public Map<Integer, byte[]> news() throws IOException {
    Map<Integer, byte[]> news = new TreeMap<>();
    for (int other = 0; other < posts.length; other++) {
      byte[] post = other == reader ? posts[other] : read(other);
      if (!Arrays.equals(post, posts[other])) {
        posts[other] = post;
        news.put(other, post);
      }
    }
    return news;
  }

  private byte[] read(int other) throws IOException {
    if (!fileOf(other).exists()) {
      return posts[other];
    }
    try (InputStream in = fileOf(other).open(0)) {
      return in.readAllBytes();
    } catch (IOException replacedMeanwhile) {
      // A shared file system may fail the reading of a file that is being replaced.
      return posts[other];
    }
  }

  private Location fileOf(int anyReader) {
    return folder.child("reader-" + anyReader);
  }
}
