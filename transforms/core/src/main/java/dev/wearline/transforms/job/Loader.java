package dev.wearline.transforms.job;

import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A sink with transactions. The workers of a batch run do not write to it: once they are done, the
 * driver loads the whole result, so that it appears whole or not at all.
 */
@Internal
public interface Loader extends Sink {
  /**
   * Where one analysis's tables go.
   *
   * @param replaces whether the rows that the tables hold are removed first
   */
  record Place(String address, Optional<String> section, boolean replaces) {}

  /** All rows of one analysis, and its summary as JSON. The rows may be read more than once. */
  record Result(Place place, List<Table> tables, KeptRows.Source rows, String summary) {}

  /** Refuses a place that cannot be reached or written, and changes nothing. */
  void check(Place place, List<Table> tables);

  /** Loads results that share an address. Returns what the user should be warned of. */
  List<String> load(List<Result> results) throws IOException;

  /** Makes the tables that a live job's workers will write to. */
  void startLive(Place place, List<Table> tables) throws IOException;

  /** Publishes a running job's summary, and does not wait for a server that is down. */
  void updateSummary(Place place, String json) throws IOException;
}
