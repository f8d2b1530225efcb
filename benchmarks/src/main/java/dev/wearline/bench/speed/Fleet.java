package dev.wearline.bench.speed;

import java.io.IOException;
import java.util.List;

/** A generated fleet in each form of input. A form is made when it is first needed. */
sealed interface Fleet permits Disks, Pumps {
  enum Source {
    CSV,
    PARQUET,
    /** A JSON object a message. */
    KAFKA,
    /** A thousand rows a message. */
    KAFKA_BATCHED,
    JSONL,
    /** CSV with a row for each value. */
    LONG_FORM,
    /** CSV with one asset after another. */
    BY_ASSET,
    /** CSV in no order. */
    SHUFFLED;

    boolean isTopic() {
      return this == KAFKA || this == KAFKA_BATCHED;
    }
  }

  String size();

  long rows();

  boolean has(Trial.Job job, Source source);

  String input(Source source) throws IOException;

  /** The options that tell Wearline what the columns mean. */
  List<String> roles(Source source);

  /** The same fleet with 200 rows, whose time is the start-up. */
  Fleet tiny();
}
