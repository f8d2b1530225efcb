package dev.wearline.transforms.kafka;

import dev.wearline.transforms.reading.AssetOperator;
import dev.wearline.transforms.stream.Progress;
import dev.wearline.transforms.table.Table;
import org.apache.beam.sdk.annotations.Internal;

/** The table and counts that only a run from Kafka has. */
public final class StreamTables {
  public static final Table PROGRESS = Progress.TABLE;

  public static final String ROWS_LATE = "rows_late";
  public static final String ROWS_REPEATED = "rows_repeated";

  /** The readings that were scored after a later one of their asset. */
  public static final String ROWS_OUT_OF_ORDER = AssetOperator.ROWS_OUT_OF_ORDER;

  /** The offsets that the broker deleted before they were read, under {@code --acceptGaps}. */
  public static final String MESSAGES_LOST = "messages_lost";

  /** The values of fields that no option names, which could not be read. */
  public static final String VALUES_SKIPPED = "values_skipped";

  /** The header in which a replay numbers its messages: its own id, then the number. */
  @Internal public static final String NUMBER_HEADER = "wearline.number";

  private StreamTables() {}
}
