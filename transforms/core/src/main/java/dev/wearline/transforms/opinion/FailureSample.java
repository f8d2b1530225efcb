package dev.wearline.transforms.opinion;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Hashes of some of the failures that a model learned from. The lowest are kept, so the order of
 * the input does not matter.
 */
@Internal
public final class FailureSample {
  private static final int MOST = 256;

  private final NavigableSet<String> hashes;

  public FailureSample(Collection<String> hashes) {
    this.hashes = new TreeSet<>(hashes);
  }

  public void add(String asset, long time) {
    hashes.add(hash(asset, time));
    if (hashes.size() > MOST) {
      hashes.pollLast();
    }
  }

  public boolean holds(String asset, long time) {
    return !hashes.isEmpty() && hashes.contains(hash(asset, time));
  }

  public List<String> hashes() {
    return List.copyOf(hashes);
  }

  private static String hash(String asset, long time) {
    String id = UUID.nameUUIDFromBytes((time + " " + asset).getBytes(UTF_8)).toString();
    return id.substring(id.lastIndexOf('-') + 1);
  }
}
