package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.reading.Reading;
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

  /**
   * Tells the reading whether its machine is off, if the row says so. Its measures must have been
   * read, so that a bad cell is counted once.
   */
  void read(
      Cells cells,
      Tags.@Nullable Tag own,
      Missing missing,
      ToLongBiFunction<Cells, Field> times,
      Reading.Builder reading) {
    if (!tag.isEmpty() && (own == null || !own.name().equalsIgnoreCase(tag))) {
      return;
    }
    String text = cells.text(field.index());
    if (Numbers.isMissing(text) || missing.has(text)) {
      return;
    }
    if (!filter.lacksANumber(cells)) {
      reading.off(filter.keeps(cells, times));
      return;
    }
    String name = own == null || tag.isEmpty() ? field.name() : own.name();
    if (reading.flaws().stream().noneMatch(flaw -> flaw.column().equalsIgnoreCase(name))) {
      reading.flaw(new Flaw(name, Flaw.NO_NUMBER, text));
    }
  }
}
