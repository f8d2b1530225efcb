package dev.wearline.replay.export;

import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.kafka.StreamTables;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** Every table that a job can write. */
public final class ResultTables {
  /** Two tables may share a name; their columns tell them apart. */
  public static final List<Table> ALL =
      Stream.concat(
              Registry.analyses().values().stream().flatMap(analysis -> analysis.tables().stream()),
              Stream.of(StreamTables.PROGRESS, Rejects.TABLE, Quality.TABLE))
          .distinct()
          .toList();

  private ResultTables() {}
}
