package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Cells;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToLongBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Tests rows against the condition of {@code --off}.
 *
 * @param tag the tag whose value is tested; empty if a column is
 */
record OffRule(RowFilter filter, Field field, String tag) implements Serializable {
  /** The value's column is that of long form, and null otherwise. */
  static OffRule of(
      Condition condition,
      Header header,
      @Nullable Field value,
      ReadOptions options,
      Numbers numbers) {
    boolean testsTag = value != null && !header.has(condition.column());
    Field field = value != null && testsTag ? value : header.require("off", condition.column());
    return new OffRule(
        new RowFilter(List.of(condition), column -> field, options, numbers),
        field,
        testsTag ? condition.column() : "");
  }

  /** Null if the row does not tell. */
  @Nullable Boolean read(
      Cells cells, Tags.@Nullable Tag own, Missing missing, ToLongBiFunction<Cells, Field> times) {
    if (!tag.isEmpty() && (own == null || !own.name().equalsIgnoreCase(tag))) {
      return null;
    }
    String text = cells.text(field.index());
    return (Numbers.isMissing(text) || missing.has(text)) ? null : filter.keeps(cells, times);
  }
}
