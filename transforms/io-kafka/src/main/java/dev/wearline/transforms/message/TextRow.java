package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.PlainNumbers;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A row whose cells are at hand as text. */
final class TextRow implements MessageRow {
  private final Supplier<String> raw;
  private @Nullable String[] cells;
  private @Nullable String fault;
  private boolean news;

  TextRow(Supplier<String> raw, int width) {
    this.raw = raw;
    cells = new String[width];
  }

  void set(int index, String text, boolean isNewColumn) {
    if (index >= cells.length) {
      cells = Arrays.copyOf(cells, 2 * index + 1);
    }
    cells[index] = text;
    news |= isNewColumn && !text.isEmpty();
  }

  TextRow spoiled(String reason) {
    fault = reason;
    return this;
  }

  @Override
  public void checkShape() {
    if (fault != null) {
      throw new BadRow(fault);
    }
  }

  @Override
  public String cell(int index) {
    String cell = index < cells.length ? cells[index] : null;
    return cell == null ? "" : cell;
  }

  @Override
  public double plainNumber(int index, char decimalMark) {
    byte[] text = cell(index).getBytes(ISO_8859_1);
    return PlainNumbers.parse(text, 0, text.length, decimalMark);
  }

  @Override
  public boolean bringsNews() {
    return news;
  }

  @Override
  public String raw() {
    return raw.get();
  }
}
