package dev.wearline.transforms.files;

import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.log.LogSender;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;

/** Reads a fleet's events and register once, as one task, for all analyses that take them. */
final class LogSource extends BoundedSource<SourceElement> {
  private static final long serialVersionUID = 1;

  private final LogFiles files;
  private final List<Integer> analyses;
  private final int lanes;

  LogSource(LogFiles files, List<Integer> analyses, int lanes) {
    this.files = files;
    this.analyses = List.copyOf(analyses);
    this.lanes = lanes;
  }

  @Override
  public List<LogSource> split(long desiredBytes, PipelineOptions options) {
    return List.of(this);
  }

  @Override
  public long getEstimatedSizeBytes(PipelineOptions options) {
    return 1;
  }

  @Override
  public Coder<SourceElement> getOutputCoder() {
    return SourceElement.CODER;
  }

  @Override
  public BoundedReader<SourceElement> createReader(PipelineOptions options) {
    return new WholeReader(options);
  }

  private final class WholeReader extends ElementReader {
    WholeReader(PipelineOptions options) {
      super(LogSource.this, options);
    }

    @Override
    boolean readSome() throws IOException {
      RowBuffer rows =
          new RowBuffer(
              new Counts(),
              block ->
                  analyses.forEach(
                      analysis -> ready.add(SourceElement.of(analysis, block.on(spill)))));
      LogSender sender =
          new LogSender(
              LogSender.dispatcher(lanes),
              batch ->
                  analyses.forEach(
                      analysis -> ready.add(SourceElement.of(analysis, batch.on(spill)))));
      files.readAll(rows, sender);
      sender.dispatcher().flush(sender.output());
      rows.flushWithCounts(LogEntry.SENDER);
      return false;
    }
  }
}
