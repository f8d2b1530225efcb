package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * Counts the readings whose ages an {@link AgeCounter} mended or doubts, and names the first of
 * their assets.
 */
@Internal
public final class CounterFaults {
  /** The names of the counts. */
  public static final List<String> COUNTS =
      Stream.of(Fault.values()).map(fault -> fault.countName).toList();

  private static final int MOST_NAMED = 10;

  /** The names of the counts that hold an asset's name. */
  private final Set<String> named = new HashSet<>();

  /**
   * What may be wrong with a counter, and the words before and after the number of its readings.
   */
  public enum Fault {
    WRAP("age_wraps", "the age wrapped at a power of two in ", ", and was counted on"),
    SPIKE(
        "age_spikes",
        "the age outran the clock in ",
        ", and was taken from the counter's earlier pace or left out"),
    FAR_BACK(
        "ages_far_back",
        "the age was over a tenth below the highest, but not under half, in ",
        ", and the highest stands, so a life may be too young"),
    CAME_BACK(
        "ages_came_back",
        "the age came back soon after a fall in ",
        ", so that may have been no replacement and the life far too old; if 0 means unknown, pass --missing=0");

    private final String countName;
    private final String before;
    private final String after;

    Fault(String countName, String before, String after) {
      this.countName = countName;
      this.before = before;
      this.after = after;
    }
  }

  public void note(@Nullable Fault fault, String asset, ObjLongConsumer<String> counts) {
    if (fault != null) {
      counts.accept(fault.countName, 1);
      String prefix = fault.countName + ":";
      String name = prefix + BadRow.shorten(asset, 60);
      if (named.stream().filter(other -> other.startsWith(prefix)).count() <= MOST_NAMED
          && named.add(name)) {
        counts.accept(name, 1);
      }
    }
  }

  public static List<String> warnings(Counts counts) {
    return Stream.of(Fault.values())
        .filter(fault -> counts.get(fault.countName) > 0)
        .map(
            fault -> {
              Set<String> names = counts.startingWith(fault.countName + ":").keySet();
              return fault.before
                  + Plurals.count(counts.get(fault.countName), "reading")
                  + fault.after
                  + "; see "
                  + names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                  + (names.size() > MOST_NAMED ? " and others" : "");
            })
        .toList();
  }

  public void pack(Packer out) {
    out.putAll(new TreeSet<>(named), (name, to) -> to.putString(name));
  }

  public void restore(Unpacker in) {
    named.addAll(in.getAll(Unpacker::getString));
  }
}
