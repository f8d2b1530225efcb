package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.InputException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The roles that were taken for an input, to show to the user. */
public record InputRoles(
    Layout layout, Map<Role, String> columns, List<String> measures, boolean runToFailure) {
  public boolean has(Role role) {
    return columns.containsKey(role);
  }

  public boolean marksFailures() {
    return runToFailure || has(Role.FAILURE) || has(Role.CENSORED) || has(Role.FAILURE_AGE);
  }

  /** The roles of two sources of one input, either of which may lack an optional column. */
  @Internal
  public InputRoles and(InputRoles other) {
    Map<Role, String> all = new EnumMap<>(Role.class);
    all.putAll(other.columns);
    all.putAll(columns);
    return new InputRoles(
        layout,
        all,
        Stream.concat(measures.stream(), other.measures.stream()).distinct().toList(),
        runToFailure);
  }

  @Internal
  public InputRoles withHistory(InputRoles history) {
    if (history.has(Role.AGE) != has(Role.AGE)) {
      throw new InputException(
          "only one of the history and the input has an age column; give both the same columns");
    }
    InputRoles both = and(history);
    Map<Role, String> all = new EnumMap<>(Role.class);
    all.putAll(both.columns);
    if (!has(Role.TIME)) {
      all.remove(Role.TIME);
    }
    return new InputRoles(layout, all, both.measures, runToFailure || history.runToFailure);
  }
}
