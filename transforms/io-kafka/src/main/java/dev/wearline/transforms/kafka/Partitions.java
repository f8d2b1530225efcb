package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.InputException;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;

/**
 * The partitions that a job reads. Each keeps its place in the list, by which the job's offsets and
 * clocks go; those that are added later stand last.
 *
 * @param ids the id that the broker gave each topic; a checkpoint of format 1 has none
 */
record Partitions(List<TopicPartition> all, Map<String, String> ids) implements Serializable {
  static final Partitions NONE = new Partitions(List.of(), Map.of());

  /** The partitions of a topic whose id is not known. */
  static Partitions of(String topic, int count) {
    return new Partitions(Consumers.partitions(topic, count), Map.of());
  }

  int size() {
    return all.size();
  }

  /** Adds what is new in these topics, and refuses one that has been replaced. */
  Partitions with(Collection<TopicDescription> topics) {
    Set<TopicPartition> grown = new LinkedHashSet<>(all);
    Map<String, String> known = new HashMap<>(ids);
    for (TopicDescription topic :
        topics.stream().sorted(Comparator.comparing(TopicDescription::name)).toList()) {
      String id = topic.topicId().toString();
      if (!known.computeIfAbsent(topic.name(), unused -> id).equals(id)) {
        throw new InputException(
            "topic "
                + topic.name()
                + " was deleted and recreated, so the job's offsets no longer apply to it.\n"
                + "To read the new topic, start a new job with a new --checkpointDir and --output.");
      }
      grown.addAll(Consumers.partitions(topic.name(), topic.partitions().size()));
    }
    return new Partitions(List.copyOf(grown), Map.copyOf(known));
  }

  Partitions only(Predicate<TopicPartition> which) {
    return new Partitions(all.stream().filter(which).toList(), ids);
  }

  /** Such as {@code pumps/3}. */
  String label(int place) {
    return all.get(place).topic() + "/" + all.get(place).partition();
  }

  void pack(Packer out) {
    out.putAll(all, (each, to) -> to.putString(each.topic()).putLong(each.partition()))
        .putNamed(ids, (id, to) -> to.putString(id));
  }

  static Partitions unpack(Unpacker in) {
    return new Partitions(
        in.getAll(from -> new TopicPartition(from.getString(), from.getInt())),
        in.getNamed(Unpacker::getString));
  }
}
