package dev.wearline.transforms.log;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.reading.Reading;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One source of events. Its rows are decoded as readings are, so every format of those will do: the
 * component takes the group's place, and the kind is a measure of categories.
 *
 * @param section its place in the fleet file, such as {@code events[2]}
 * @param values those of the kind's column that mean an event
 * @param kinds the kind that each of the values means; a single one if there is no such column
 */
@Internal
public record EventSource(
    String section,
    List<String> inputs,
    ReadOptions options,
    List<String> values,
    List<LogEntry.Kind> kinds,
    long mergeWithin)
    implements Serializable {
  public boolean isTopic() {
    return inputs.stream().anyMatch(input -> input.startsWith("kafka:"));
  }

  /** The column that tells the kind, if there is one. */
  public Optional<String> kindColumn() {
    return options.measures().orElseThrow().stream().findFirst();
  }

  /** The event that a decoded row stands for; null if it is of another kind. */
  public LogEntry.@Nullable Event eventOf(Reading row) {
    double kind = row.schema().measures().isEmpty() ? 0 : row.measure(0);
    return kind >= 0
        ? new LogEntry.Event(
            row.time(),
            row.asset(),
            named(Role.GROUP, row.group()),
            kinds.get((int) kind),
            named(Role.COHORT, row.cohort()),
            named(Role.MODE, row.mode()),
            mergeWithin)
        : null;
  }

  public boolean has(Role role) {
    return !options.columns().getOrDefault(role, "").isEmpty();
  }

  /** A log has few such names and many events, so they share them. */
  private String named(Role role, String name) {
    return has(role) && !name.equals(Reading.UNKNOWN) ? name.intern() : "";
  }
}
