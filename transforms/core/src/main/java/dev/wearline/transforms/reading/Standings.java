package dev.wearline.transforms.reading;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The latest {@link Standing} of each of a source's readers, as a lane knows them. Here a
 * partition's number also tells its reader.
 */
final class Standings {
  /** Stands for a partition that is not known, whose readings wait for all partitions. */
  static final int ANY_PARTITION = -1;

  private final List<Standing> byReader = new ArrayList<>(List.of(Standing.START));
  private long maxDelay = Standing.START.maxDelay();
  private long complete = Standing.NONE;
  private int behind = 1;

  /** The number of a partition that has this place among its reader's. */
  static int partition(Standing reader, int place) {
    return place * reader.readers() + reader.reader();
  }

  void take(Standing news) {
    while (byReader.size() < news.readers()) {
      byReader.add(Standing.START);
    }
    byReader.set(news.reader(), news);
    maxDelay = news.maxDelay();
    sumUp();
  }

  long maxDelay() {
    return maxDelay;
  }

  /** The fleet's time, less the allowed delay, that all readers have reached. */
  long complete() {
    return complete;
  }

  /** Whether no reader has a backlog, so that a missing reading means silence. */
  boolean caughtUp() {
    return behind == 0;
  }

  boolean hasWaited(int partition, long since) {
    if (partition == ANY_PARTITION) {
      return byReader.stream()
          .allMatch(each -> !each.waited().isEmpty() && since <= Collections.min(each.waited()));
    }
    List<Long> waited = readerOf(partition).waited();
    int place = partition / byReader.size();
    return place < waited.size() && since <= waited.get(place);
  }

  /** Whether no other partition is likely to bring a reading that goes before one of this stamp. */
  boolean isSettled(int partition, long stamp) {
    Standing own = readerOf(Math.max(0, partition));
    return stamp <= own.settled() && behind == (own.caughtUp() ? 0 : 1);
  }

  /** No reading with a later stamp has waited long enough. */
  long lastWaited() {
    return byReader.stream()
        .flatMap(each -> each.waited().stream())
        .mapToLong(Long::longValue)
        .max()
        .orElse(Standing.NONE);
  }

  void pack(Packer out) {
    out.putLong(maxDelay).putAll(byReader, Standing::pack);
  }

  void restore(Unpacker in) {
    maxDelay = in.getLong();
    byReader.clear();
    byReader.addAll(in.getAll(Standing::unpack));
    sumUp();
  }

  private Standing readerOf(int partition) {
    return byReader.get(partition % byReader.size());
  }

  private void sumUp() {
    complete = byReader.stream().mapToLong(Standing::complete).min().orElseThrow();
    behind = (int) byReader.stream().filter(each -> !each.caughtUp()).count();
  }
}
