package dev.wearline.transforms.files;

import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Flaw;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Hears of the rows that cannot be decoded, and of what else befalls a row. */
@Internal
public interface Rejections {
  void reject(String source, long line, @Nullable Integer item, String reason, String text);

  /**
   * A cell has a problem, whether or not its row is used. The order is the row's place in the
   * input.
   */
  default void flaw(Flaw flaw, String source, long line, long order) {}

  /** A row was left out on purpose: by {@code --where}, or as a row of totals. */
  default void filter(boolean byCondition) {}

  /** A row that is used has a mark of failure. */
  default void failure() {}

  /** Passes on the present record of a file as bad. */
  default void reject(BadRow bad, String source, RecordReader record, long order) {
    bad.flaw().ifPresent(flaw -> flaw(flaw, source, record.line(), order));
    if (bad.isTotals()) {
      filter(false);
    } else {
      reject(source, record.line(), record.item(), bad.reason(), record.raw());
    }
  }
}
