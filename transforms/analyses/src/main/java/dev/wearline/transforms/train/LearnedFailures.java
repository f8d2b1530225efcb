package dev.wearline.transforms.train;

import dev.wearline.transforms.log.LogEntry;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.reading.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.beam.sdk.annotations.Internal;

/** Gathers the failures that a model is about to learn from. */
@Internal
public final class LearnedFailures {
  private final FailureSample sample = new FailureSample(List.of());
  private final List<LogEntry.Event> logged = new ArrayList<>();

  public void addReading(Reading reading) {
    if (reading.failed() || Objects.equals(reading.label(), true)) {
      sample.add(reading.asset(), reading.time());
    }
  }

  public void addEntry(LogEntry entry) {
    if (entry instanceof LogEntry.Event event && event.kind() == LogEntry.Kind.FAILURE) {
      logged.add(event);
    }
  }

  /** A log may go on long after the last reading, and its later failures are left out. */
  public FailureSample until(long lastReading) {
    logged.stream()
        .filter(event -> event.time() <= lastReading)
        .forEach(event -> sample.add(event.asset(), event.time()));
    return sample;
  }
}
