package dev.wearline.serve.webhook;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What one kind of service expects of a post. */
interface Format {
  ObjectMapper JSON = new ObjectMapper();

  /**
   * The JSON of one post.
   *
   * @param opened when the notice's incident was first posted
   */
  byte[] body(Notice notice, Instant opened, Instant now) throws IOException;

  /** The least time between two posts that stays within the service's rate. */
  default Duration gap() {
    return Duration.ZERO;
  }

  /** Whether the service takes only open alerts, and is told when they close. */
  default boolean hasIncidents() {
    return true;
  }

  /** A post that keeps these incidents open, if the service would otherwise forget them. */
  default Optional<byte[]> reminder(List<OpenIncident> incidents, Instant now) throws IOException {
    return Optional.empty();
  }

  /** The address to post to, for the one that the user gave. */
  default URI address(URI given) {
    return given;
  }

  /** The secret in the body that chooses who is paged. Most services have that in the address. */
  default String routingKey() {
    return "";
  }

  /** The status that an answer means. */
  default int status(int stated, String body) {
    return stated;
  }
}
