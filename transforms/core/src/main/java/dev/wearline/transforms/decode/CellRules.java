package dev.wearline.transforms.decode;

import java.io.Serializable;
import java.util.List;

/**
 * What the user says about the values in their cells.
 *
 * @param where the conditions that a row must all meet to be read
 * @param missing more words and codes that mean missing
 * @param failureValues the values that mean a failure; empty for the usual marks
 * @param tagPattern a regular expression that splits a tag by its groups {@code asset} and {@code
 *     measure}; empty for none
 */
public record CellRules(
    List<Condition> where, List<String> missing, List<String> failureValues, String tagPattern)
    implements Serializable {
  public static final CellRules NONE = new CellRules(List.of(), List.of(), List.of(), "");

  public CellRules {
    where = List.copyOf(where);
    missing = stripped(missing);
    failureValues = stripped(failureValues);
    Tags.check(tagPattern);
  }

  public CellRules withTagPattern(String pattern) {
    return new CellRules(where, missing, failureValues, pattern);
  }

  private static List<String> stripped(List<String> values) {
    return values.stream().map(String::strip).filter(value -> !value.isEmpty()).toList();
  }
}
