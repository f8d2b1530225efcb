package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The first reader of a live job that has a log: it polls the log beside its share of the readings.
 *
 * <pre>version, the readings' state, and each analysis's feed under its id</pre>
 */
final class LogPoller implements Poller {
  private static final int VERSION = 1;

  private final Optional<Poller> readings;
  private final List<String> ids;
  private final SortedMap<Integer, LogFeed> feeds = new TreeMap<>();
  private final List<SourceElement> elements = new ArrayList<>();

  LogPoller(
      List<ConfiguredAnalysis> analyses,
      Optional<Poller.Recipe> ofReadings,
      int lanes,
      Crew crew,
      byte @Nullable [] saved) {
    ids = crew.analyses();
    Unpacker in =
        saved == null ? null : new Unpacker(saved).expectVersion(VERSION, "The state of a log");
    byte[] own = in == null ? null : in.getBytes();
    Map<String, Unpacker> parts =
        in == null ? Map.of() : in.getNamed(from -> new Unpacker(from.getBytes()));
    readings = ofReadings.map(recipe -> recipe.open(0, own));
    for (int i = 0; i < analyses.size(); i++) {
      if (analyses.get(i).readsLog()) {
        feeds.put(i, new LogFeed(i, analyses.get(i), lanes, parts.get(ids.get(i)), elements::add));
      }
    }
  }

  @Override
  public Poll next() throws IOException {
    long before = rowsRead();
    for (LogFeed feed : feeds.values()) {
      feed.poll();
    }
    Poll poll = readings.isPresent() ? readings.get().next() : new Poll(List.of(), 0, 0, 0);
    for (SourceElement element : poll.elements()) {
      LogFeed feed = feeds.get(element.analysis());
      if (feed != null && element.batch() != null) {
        feed.keepUpWith(element.batch().watermark());
      }
    }
    elements.addAll(poll.elements());
    Poll both =
        new Poll(
            List.copyOf(elements), poll.rows() + rowsRead() - before, poll.lateRows(), poll.lag());
    elements.clear();
    return both;
  }

  private long rowsRead() {
    return feeds.values().stream().mapToLong(LogFeed::rowsRead).max().orElse(0);
  }

  @Override
  public boolean hasEnded() {
    return readings.map(Poller::hasEnded).orElse(true)
        && feeds.values().stream().allMatch(LogFeed::hasEnded);
  }

  @Override
  public long activity() {
    return rowsRead() + readings.map(Poller::activity).orElse(0L);
  }

  @Override
  public byte[] save() {
    Map<String, byte[]> parts = new HashMap<>();
    feeds.forEach(
        (analysis, feed) -> {
          Packer part = new Packer();
          feed.pack(part);
          parts.put(ids.get(analysis), part.toBytes());
        });
    return new Packer()
        .putByte(VERSION)
        .putBytes(readings.map(Poller::save).orElseGet(() -> new byte[0]))
        .putNamed(parts, (bytes, to) -> to.putBytes(bytes))
        .toBytes();
  }

  @Override
  public void close() throws IOException {
    feeds.values().forEach(LogFeed::close);
    if (readings.isPresent()) {
      readings.get().close();
    }
  }
}
