package dev.wearline.transforms.health;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.health.HealthMonitor;
import dev.wearline.models.health.LearningSpan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The lessons of the history that a lane holds for its assets' first readings. */
final class Lessons {
  private final Map<String, Lesson> byAsset = new HashMap<>();
  private final Map<String, List<Lesson>> byCohort = new HashMap<>();

  void add(Lesson lesson) {
    if (lesson.isOwn()) {
      byAsset.put(lesson.asset(), lesson);
      return;
    }
    List<Lesson> peers = byCohort.computeIfAbsent(lesson.cohort(), unused -> new ArrayList<>());
    peers.add(lesson);
    peers.sort(Lesson.ORDER);
    peers.subList(Math.min(peers.size(), Lesson.MOST_PEERS), peers.size()).clear();
    IntStream.range(1, peers.size()).forEach(i -> peers.set(i, peers.get(i).forCohort(false)));
  }

  /** The monitor that the asset's own history gave. It is handed out only once. */
  Optional<HealthMonitor> takeOwn(String asset, LearningSpan span) {
    return Optional.ofNullable(byAsset.remove(asset))
        .map(lesson -> HealthMonitor.unpack(span, new Unpacker(lesson.monitor())));
  }

  Optional<HealthMonitor> borrow(String cohort, LearningSpan span) {
    return Optional.ofNullable(byCohort.get(cohort))
        .map(
            peers ->
                HealthMonitor.unpack(span, new Unpacker(peers.get(0).monitor()))
                    .lend(peers.stream().map(Lesson::means).toList()));
  }

  void pack(Packer out) {
    out.putAll(
        Stream.concat(byAsset.values().stream(), byCohort.values().stream().flatMap(List::stream))
            .toList(),
        Lesson::pack);
  }

  void restore(Unpacker in) {
    in.getAll(Lesson::unpack).forEach(this::add);
  }
}
