package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The words and codes that a user says mean missing. A code is compared as a number, so -9999 is
 * also -9999.0.
 */
final class Missing implements Serializable {
  private static final long serialVersionUID = 1;

  private final Set<String> words;
  private final double[] codes;

  Missing(List<String> values) {
    words = values.stream().map(ColumnNames::caseless).collect(Collectors.toUnmodifiableSet());
    codes =
        values.stream()
            .map(Numbers.DECIMAL_POINT::exactOrNull)
            .filter(Objects::nonNull)
            .mapToDouble(BigDecimal::doubleValue)
            .toArray();
  }

  boolean isEmpty() {
    return words.isEmpty();
  }

  boolean has(String text) {
    return !words.isEmpty()
        && (words.contains(ColumnNames.caseless(text))
            || (codes.length > 0 && has(Numbers.valueInSomeStyle(text))));
  }

  boolean has(double value) {
    for (double code : codes) {
      if (code == value) {
        return true;
      }
    }
    return false;
  }

  /** Whether the cell is missing by these words and codes. */
  boolean covers(Cells cells, Field field) {
    return !words.isEmpty() && has(cells.text(field.index()));
  }
}
