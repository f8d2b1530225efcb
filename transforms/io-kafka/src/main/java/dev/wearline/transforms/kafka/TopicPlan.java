package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.message.Implied;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.stream.Crew;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * How a topic will be read: its offsets now, and the roles that its first messages show. Making a
 * plan needs no engine, and refuses an unreachable broker, a missing topic or an unknown column.
 */
public final class TopicPlan {
  private final InputTopics topics;
  private final Partitions partitions;
  private final List<ReadOptions> ways;
  private final List<Long> starts;

  /** Empty if the run does not stop. */
  private final List<Long> ends;

  private final MessageDecoder decoder;

  /** Some different keys of the first messages. They are not saved. */
  private final List<String> keys;

  TopicPlan(
      InputTopics topics,
      List<ReadOptions> ways,
      Partitions partitions,
      List<Long> starts,
      List<Long> ends,
      MessageDecoder decoder,
      List<String> keys) {
    this.topics = topics;
    this.partitions = partitions;
    this.keys = keys;
    this.ways = ways;
    this.starts = starts;
    this.ends = ends;
    this.decoder = decoder;
  }

  /**
   * Looks at the topic. Unless the run stops at the present end, this waits for a first row.
   *
   * @param csvColumns the names for CSV lines without a header; empty to work them out
   * @param onWait called once if there is no row yet
   */
  public static TopicPlan of(
      KafkaAddress address,
      ReadOptions options,
      List<String> csvColumns,
      boolean stopAtEnd,
      Runnable onWait) {
    Consumer<String> status =
        line -> {
          if (!stopAtEnd) {
            onWait.run();
          }
        };
    return new TopicPlanner(
            InputTopics.of(address), List.of(options), csvColumns, Instant.MIN, stopAtEnd, status)
        .plan();
  }

  /** The plan that {@link #toBytes} saved, so that a resumed run takes the same roles and ends. */
  static TopicPlan resume(InputTopics topics, List<ReadOptions> ways, byte[] saved) {
    Unpacker in = new Unpacker(saved);
    int version = TopicState.versionOf(in);
    List<Long> starts = in.getAll(Unpacker::getLong);
    List<Long> ends = in.getAll(Unpacker::getLong);
    MessageDecoder decoder = MessageDecoder.unpack(topics.label(), ways, in, version);
    Partitions partitions =
        version == 1 ? Partitions.of(topics.names().get(0), starts.size()) : Partitions.unpack(in);
    return new TopicPlan(topics, ways, partitions, starts, ends, decoder, List.of());
  }

  byte[] toBytes() {
    Packer out = new Packer().putByte(TopicState.VERSION);
    decoder.pack(
        out.putAll(starts, (offset, to) -> to.putLong(offset))
            .putAll(ends, (offset, to) -> to.putLong(offset)));
    partitions.pack(out);
    return out.toBytes();
  }

  /** Refuses a topic that has been deleted or replaced since the plan was made. */
  void requireSameTopics() {
    partitions.with(topics.describe());
  }

  /** The roles, with the fields that a replay sent along. */
  public InputRoles roles() {
    return roles(0);
  }

  InputRoles roles(int way) {
    ReadOptions options = ways.get(way);
    if (decoder.sampleSize() == 0) {
      return new InputRoles(
          Layout.CUSTOM, options.columns(), options.measures().orElse(List.of()), false);
    }
    InputRoles roles = decoder.bind(way).roles();
    Map<Role, String> columns = new EnumMap<>(Role.class);
    Map.of(Role.ASSET, Implied.ASSET, Role.TIME, Implied.TIME, Role.FAILURE, Implied.FAILED)
        .forEach(
            (role, field) -> {
              if (decoder.hasSeen(field)) {
                columns.put(role, field.field());
              }
            });
    columns.putAll(roles.columns());
    return new InputRoles(roles.layout(), columns, roles.measures(), false);
  }

  /** What the user should know about how the topic is read. */
  public List<String> notes() {
    return notes(0);
  }

  List<String> notes(int way) {
    if (decoder.sampleSize() == 0) {
      return List.of(
          topics.label()
              + " holds no row that can be read"
              + decoder.firstFault().map(fault -> ": " + fault).orElse(""));
    }
    List<String> notes = new ArrayList<>(decoder.bind(way).notes());
    if (keys.size() > 1
        && !roles(way).has(Role.ASSET)
        && !ways.get(way).columns().containsKey(Role.ASSET)) {
      notes.add(
          "all messages of a topic count as one asset, though their keys differ, such as "
              + String.join(" and ", keys)
              + "; if the key names the machine, pass --asset=_key");
    }
    return notes;
  }

  int partitionCount() {
    return partitions.size();
  }

  ReadOptions options(int way) {
    return ways.get(way);
  }

  TopicSettings toSettings(
      int lanes, long pollTime, List<TopicSettings.Intake> intakes, Crew crew) {
    Packer out = new Packer();
    decoder.pack(out);
    return new TopicSettings(
        topics, partitions, starts, ends, out.toBytes(), lanes, pollTime, intakes, crew);
  }
}
