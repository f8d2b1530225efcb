package dev.wearline.transforms.reading;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Numbers values in the order in which they first come, so that a temporary file need not repeat
 * them.
 */
@Internal
public final class Numbering<T> {
  private final Map<T, Integer> numbers = new HashMap<>();
  private final List<T> values = new ArrayList<>();
  private int latest = -1;

  @SuppressWarnings(
      "ReferenceEquality") // A file's readings share one schema, which is slow to hash.
  public int numberOf(T value) {
    if (latest < 0 || values.get(latest) != value) {
      latest = numbers.computeIfAbsent(value, unused -> values.size());
      if (latest == values.size()) {
        values.add(value);
      }
      values.set(latest, value);
    }
    return latest;
  }

  public T get(int number) {
    return values.get(number);
  }

  public List<T> all() {
    return List.copyOf(values);
  }
}
