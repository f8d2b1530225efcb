package dev.wearline.run;

import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;

/**
 * An analysis with its settings.
 *
 * @param shown the tables that the terminal's short result is drawn from
 * @param countNames the counts for the summary, beside those of rows
 */
public record Job(
    PTransform<Feed<ReadingBlock>, PCollection<RowBlock>> analysis,
    List<Table> tables,
    List<Table> shown,
    List<String> countNames) {
  /** Read and transform: the pipeline of every job, from any source and on every runner. */
  public PCollection<RowBlock> rows(
      Pipeline pipeline, PTransform<PBegin, StageOutput<ReadingBlock>> source) {
    StageOutput<ReadingBlock> read = pipeline.apply("Read", source);
    PCollection<RowBlock> results = read.feed().apply("Analyze", analysis);
    return PCollectionList.of(read.rows()).and(results).apply("AllRows", Flatten.pCollections());
  }

  /**
   * The tables that the run keeps for itself. The counts come last, as they say that all else has.
   */
  public List<Table> kept(Table... more) {
    return Stream.of(shown, List.of(more), List.of(Rejects.TABLE, Counts.TABLE))
        .flatMap(List::stream)
        .toList();
  }
}
