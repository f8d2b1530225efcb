package dev.wearline.transforms.files;

import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.spill.SpillFile;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;

/** Hands Beam the elements of a source that makes several at a time. */
abstract class ElementReader extends BoundedSource.BoundedReader<SourceElement> {
  final Deque<SourceElement> ready = new ArrayDeque<>();
  final SpillFile spill;
  private final BoundedSource<SourceElement> source;
  private boolean hasMore = true;

  ElementReader(BoundedSource<SourceElement> source, PipelineOptions options) {
    this.source = source;
    spill = new SpillFile(options);
  }

  /** Does some work, which may add to {@link #ready}. Returns false after the last of it. */
  abstract boolean readSome() throws IOException;

  @Override
  public final boolean start() throws IOException {
    return advance();
  }

  @Override
  public final boolean advance() throws IOException {
    ready.poll();
    while (ready.isEmpty() && hasMore) {
      hasMore = readSome();
    }
    return !ready.isEmpty();
  }

  @Override
  public final SourceElement getCurrent() {
    return ready.element();
  }

  @Override
  public final BoundedSource<SourceElement> getCurrentSource() {
    return source;
  }

  @Override
  public void close() throws IOException {
    spill.close();
  }
}
