package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.RowFilter;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.QualityTally;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Writes the rejects of one reader, and counts all else that befalls its rows. */
@Internal
public final class RowReport implements Rejections {
  private final RowBuffer rows;
  private final QualityTally quality;

  public RowReport(RowBuffer rows) {
    this.rows = rows;
    quality = new QualityTally(rows);
  }

  @Override
  public void reject(String source, long line, @Nullable Integer item, String reason, String text) {
    Rejects.add(rows, source, line, item, reason, text);
  }

  @Override
  public void flaw(Flaw flaw, String source, long line, long order) {
    quality.add(flaw, source, line, order);
  }

  @Override
  public void filter(boolean byCondition) {
    rows.count(Counts.ROWS_FILTERED, 1);
    rows.count(RowFilter.ROWS_UNWANTED, byCondition ? 1 : 0);
  }

  @Override
  public void failure() {
    rows.count(Quality.FAILURE_MARKS, 1);
  }
}
