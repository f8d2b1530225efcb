package dev.wearline.transforms.decode;

import dev.wearline.models.learning.Model;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What a model remembers of how its training took repairs, beside the columns of its roles. Such a
 * model starts a new life after each failure and replacement, in prediction too.
 */
@Internal
public final class Renewal {
  private static final String AFTER_FAILURE = "afterFailure";
  private static final String RENEW = "renew";
  private static final String FAILURE_VALUES = "failureValues";
  private static final String EVENTS = "events";

  private Renewal() {}

  /** The roles of a model whose assets were as good as new after a failure. */
  public static Map<String, String> addTo(
      Map<String, String> roles, ReadOptions options, boolean hasEvents) {
    Map<String, String> all = new TreeMap<>(roles);
    all.put(AFTER_FAILURE, RENEW);
    if (!options.cellRules().failureValues().isEmpty()) {
      all.put(FAILURE_VALUES, String.join(",", options.cellRules().failureValues()));
    }
    if (hasEvents) {
      all.put(EVENTS, EVENTS);
    }
    return all;
  }

  public static boolean holdsFor(Model model) {
    return RENEW.equals(model.training().roles().get(AFTER_FAILURE));
  }

  public static boolean tookEvents(Model model) {
    return model.training().roles().containsKey(EVENTS);
  }

  /** The column that marked the failures, by its role. */
  public static Optional<Map.Entry<Role, String>> marksOf(Model model) {
    return Stream.of(Role.FAILURE, Role.CENSORED)
        .filter(role -> holdsFor(model))
        .flatMap(
            role ->
                Stream.ofNullable(model.training().roles().get(role.option()))
                    .map(column -> Map.entry(role, column)))
        .findFirst();
  }

  /**
   * Whether a text in the column of the marks means a failure. Throws {@code BadRow} if it is no
   * mark.
   */
  public static boolean isFailure(Model model, String text) {
    Map.Entry<Role, String> marks = marksOf(model).orElseThrow();
    return YesNoColumn.isYes(marks.getKey(), marks.getValue(), failureValuesOf(model), text);
  }

  static List<String> failureValuesOf(Model model) {
    return Stream.ofNullable(model.training().roles().get(FAILURE_VALUES))
        .flatMap(values -> Stream.of(values.split(",")))
        .toList();
  }
}
