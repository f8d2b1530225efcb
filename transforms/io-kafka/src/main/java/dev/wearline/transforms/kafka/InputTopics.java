package dev.wearline.transforms.kafka;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.storage.Location;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;

/**
 * The topics that a job reads, and how it treats them.
 *
 * @param brokers reaches them all
 * @param group the consumer group that shows the job's offsets; empty for none
 * @param acceptsGaps whether the job goes on after messages were deleted unread
 */
record InputTopics(KafkaAddress brokers, List<String> names, String group, boolean acceptsGaps)
    implements Serializable {
  /**
   * A topic that a user's own pipeline reads. It has a group only if the client settings name one.
   */
  static InputTopics of(KafkaAddress topic) {
    return new InputTopics(topic, List.of(topic.topic()), groupOf(topic, ""), false);
  }

  static InputTopics of(List<ConfiguredAnalysis> analyses) {
    ConfiguredAnalysis any = analyses.get(0);
    List<KafkaAddress> all =
        any.reading.input.inputs.stream()
            .map(input -> KafkaAddress.parse(input, any.run.kafka))
            .toList();
    if (all.stream().map(KafkaAddress::servers).distinct().count() > 1) {
      throw new IllegalArgumentException(
          "input names topics on different brokers; give each the same HOST:PORT");
    }
    List<String> names = all.stream().map(KafkaAddress::topic).distinct().toList();
    // Two jobs may run the same command on the same topic, but never with the same checkpoints or
    // outputs. Only the outputs may change.
    String usual =
        "wearline.%s.%s.%08x"
            .formatted(
                any.section().isPresent() ? "run" : any.name,
                names.get(0),
                any.run.checkpointDir == null
                    ? any.outputPlaces().hashCode()
                    : Location.of(any.run.checkpointDir, any.workingFolder).path().hashCode());
    return new InputTopics(all.get(0), names, groupOf(all.get(0), usual), any.run.acceptGaps);
  }

  /** The topics as they are now. A missing one is refused. */
  List<TopicDescription> describe() {
    return names.stream()
        .map(
            name ->
                brokers
                    .beside(name)
                    .describe()
                    .orElseThrow(
                        () ->
                            new InputException(
                                "there is no topic "
                                    + brokers.beside(name)
                                    + "; check the name, or send it a first message, as with wearline replay")))
        .toList();
  }

  /** Such as "topic pumps". */
  String label() {
    return (names.size() == 1 ? "topic " : "the input of topics ") + String.join(", ", names);
  }

  String addresses() {
    return names.stream()
        .map(name -> brokers.beside(name).toString())
        .collect(Collectors.joining(", "));
  }

  private static String groupOf(KafkaAddress address, String usual) {
    return String.valueOf(
        address.config(Map.of()).getOrDefault(ConsumerConfig.GROUP_ID_CONFIG, usual));
  }
}
