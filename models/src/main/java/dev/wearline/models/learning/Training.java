package dev.wearline.models.learning;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How a model came about.
 *
 * @param roles the column of each role in the training data, by the name of the role's option
 * @param validation how rows were held out for the figures
 * @param figures counts and held-out scores; one that is undefined is left out
 */
public record Training(
    Map<String, String> roles,
    String validation,
    Map<String, Double> figures,
    List<String> warnings)
    implements Serializable {
  /** The figure for the highest age that was learned from. */
  public static final String OLDEST_AGE = "oldest_age";

  /** The end of a refusal. */
  static final String WITH_FEW_FAILURES =
      "; with few failures use wearline life, or wearline health, which needs none";

  public Training {
    roles = Collections.unmodifiableMap(new TreeMap<>(roles));
    Map<String, Double> defined = new LinkedHashMap<>(figures);
    defined.values().removeIf(figure -> !Double.isFinite(figure));
    figures = Collections.unmodifiableMap(defined);
    warnings = List.copyOf(warnings);
  }

  Training withWarning(String warning) {
    return new Training(
        roles, validation, figures, Stream.concat(Stream.of(warning), warnings.stream()).toList());
  }
}
