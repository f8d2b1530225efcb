package dev.wearline.conformance;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.TransactionAbortedException;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A producer for tests. Closing it fails if a message was not delivered. */
final class CheckedProducer<V> extends KafkaProducer<String, V> {
  private final AtomicReference<Exception> firstFault = new AtomicReference<>();

  CheckedProducer(int port, Map<String, Object> settings, Serializer<V> values) {
    super(configOf(port, settings), new StringSerializer(), values);
  }

  private static Map<String, Object> configOf(int port, Map<String, Object> settings) {
    Map<String, Object> config = new HashMap<>(settings);
    config.put(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:" + port);
    // On a new topic, a later request can overtake a refused first one. The broker then refuses
    // that one for good, so only one may be under way.
    config.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    return config;
  }

  @Override
  public Future<RecordMetadata> send(ProducerRecord<String, V> message) {
    return send(
        message,
        (sent, fault) -> {
          if (!(fault instanceof TransactionAbortedException)) {
            firstFault.compareAndSet(null, fault);
          }
        });
  }

  @Override
  public void close() {
    super.close();
    if (firstFault.get() != null) {
      throw new AssertionError("the test's own producer lost a message", firstFault.get());
    }
  }
}
