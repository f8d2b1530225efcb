package dev.wearline.graph;

import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A poller of a job with checkpoints, which does its chores between polls. */
record CheckpointedPoller(Poller poller, CheckpointChores chores) implements Poller {
  private static final long PAUSE_NANOS = 50_000_000;

  @Override
  public Poll next() throws IOException {
    if (!chores.beforePoll()) {
      LockSupport.parkNanos(PAUSE_NANOS);
      return new Poll(List.of(), 0, 0, 0);
    }
    long since = chores.rest.now();
    List<SourceElement> elements = new ArrayList<>();
    Poll last;
    do {
      last = poller.next();
      elements.addAll(last.elements());
    } while (chores.rest.goesOn(last, poller.activity(), since)
        && !poller.hasEnded()
        && !Thread.currentThread().isInterrupted()
        && chores.beforePoll());
    return new Poll(elements, last.rows(), last.lateRows(), last.lag());
  }

  @Override
  public boolean hasEnded() {
    return poller.hasEnded();
  }

  @Override
  public byte[] save() {
    chores.noteSave();
    return poller.save();
  }

  @Override
  public void close() throws IOException {
    poller.close();
  }
}
