package dev.wearline.transforms.files;

import dev.wearline.transforms.formats.Part;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.time.WorkMeter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;

/** Reads splits into batches of readings, rejects and counts. */
final class SplitSource extends BoundedSource<SourceElement> {
  private static final long serialVersionUID = 1;
  private static final long SMALLEST_TASK = 4 << 20;
  private static final int FEWEST_TASKS = 8;

  private final List<SharedSplit> splits;
  private final int analyses;
  private final int lanes;
  private final String origin;

  SplitSource(List<SharedSplit> splits, int analyses, int lanes, String origin) {
    this.analyses = analyses;
    this.splits = List.copyOf(splits);
    this.lanes = lanes;
    this.origin = origin;
  }

  /** Adds the source to a pipeline, and gives each analysis its own readings and rows. */
  static List<StageOutput<ReadingBlock>> read(
      PBegin begin, List<SharedSplit> splits, int analyses, int lanes) {
    return SourceElement.separate(elements(begin, splits, analyses, lanes), analyses, lanes);
  }

  /** As {@link #read}, with all analyses' elements in one collection. */
  static PCollection<SourceElement> elements(
      PBegin begin, List<SharedSplit> splits, int analyses, int lanes) {
    WorkMeter.READING.start(splits.stream().mapToLong(SharedSplit::bytes).sum());
    return begin.apply("Read", Read.from(new SplitSource(splits, analyses, lanes, "files")));
  }

  /** Small files are read together, so that they too give blocks of a useful size. */
  @Override
  public List<SplitSource> split(long desiredBytes, PipelineOptions options) {
    long target =
        Math.max(
            SMALLEST_TASK,
            Math.min(Part.USUAL_BYTES, getEstimatedSizeBytes(options) / FEWEST_TASKS));
    List<SplitSource> tasks = new ArrayList<>();
    int first = 0;
    long bytes = 0;
    for (int i = 0; i < splits.size(); i++) {
      bytes += splits.get(i).bytes();
      if (bytes >= target || i == splits.size() - 1) {
        tasks.add(
            new SplitSource(
                splits.subList(first, i + 1), analyses, lanes, origin + "/" + tasks.size()));
        first = i + 1;
        bytes = 0;
      }
    }
    return tasks;
  }

  @Override
  public long getEstimatedSizeBytes(PipelineOptions options) {
    return splits.stream().mapToLong(SharedSplit::bytes).sum();
  }

  @Override
  public Coder<SourceElement> getOutputCoder() {
    return SourceElement.CODER;
  }

  @Override
  public BoundedReader<SourceElement> createReader(PipelineOptions options) {
    return new TaskReader(options);
  }

  private final class TaskReader extends ElementReader {
    private final Iterator<SharedSplit> waiting = splits.iterator();
    private final Intakes intakes = new Intakes(analyses, lanes, spill, ready::add);

    TaskReader(PipelineOptions options) {
      super(SplitSource.this, options);
    }

    @Override
    boolean readSome() throws IOException {
      if (intakes.isReading()) {
        intakes.readSome();
      } else if (waiting.hasNext()) {
        intakes.open(waiting.next());
      } else {
        intakes.flush(origin);
        return false;
      }
      return true;
    }

    @Override
    public void close() throws IOException {
      try (spill) {
        intakes.closeSplit();
      }
    }
  }
}
