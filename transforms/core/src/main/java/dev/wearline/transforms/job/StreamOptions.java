package dev.wearline.transforms.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.time.Durations;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a job treats time and messages, most of them for a live input. */
@Internal
public final class StreamOptions {

  @Option(
      names = "--maxDelay",
      order = 80,
      paramLabel = "DURATION",
      description =
          "Kafka: how far a row may lag its asset, or the fleet in stats and life. Default: 10s.")
  private String maxDelay = "10s";

  @Option(
      names = "--idleAfter",
      order = 80,
      paramLabel = "DURATION",
      description = "Kafka: how long a silent partition holds back the others. Default: 5s.")
  private String idleAfter = "5s";

  @Option(
      names = "--forgetAfter",
      order = 80,
      paramLabel = "DURATION",
      description =
          "Let go of an asset that is silent this long, in the input's time. Default: never.")
  private @Nullable String forgetAfter;

  @Option(
      names = "--columns",
      order = 80,
      split = ",",
      paramLabel = "NAME",
      description = "Kafka: the columns of CSV lines that have no header.")
  public List<String> columns = List.of();

  @Option(
      names = "--schemaRegistry",
      order = 80,
      paramLabel = "URL",
      description = "Kafka: the registry that has the schemas of Avro messages.")
  private @Nullable String schemaRegistry;

  @Option(
      names = "--avroSchema",
      order = 80,
      paramLabel = "FILE",
      description = "Kafka: the schema that Avro messages were written with.")
  private @Nullable String avroSchema;

  @Option(
      names = "--startAt",
      order = 80,
      paramLabel = "earliest|latest|TIME",
      description =
          "Kafka: where to start if there is no checkpoint, by the messages' timestamps. Default: earliest.")
  private String startAt = "earliest";

  /** {@link Instant#MIN} for the earliest message, and {@link Instant#MAX} for after the latest. */
  public Instant startAt(ZoneId zone) {
    return switch (startAt.toLowerCase(Locale.ROOT)) {
      case "earliest" -> Instant.MIN;
      case "latest" -> Instant.MAX;
      default -> timeOf(zone);
    };
  }

  private Instant timeOf(ZoneId zone) {
    try {
      return TimeParser.parseOption("startAt", startAt, zone);
    } catch (IllegalArgumentException noTime) {
      throw new IllegalArgumentException(
          noTime.getMessage() + ", or be earliest or latest", noTime);
    }
  }

  /** Adds the options for Avro messages. The schema's file travels with the job. */
  ReadOptions addTo(ReadOptions base, Attachments attachments, Path workingFolder) {
    ReadOptions options = schemaRegistry == null ? base : base.withSchemaRegistry(schemaRegistry);
    String file = avroSchema;
    return file == null
        ? options
        : options.withAvroSchema(
            new String(
                attachments.contentOf("avroSchema", () -> read(file, workingFolder)), UTF_8));
  }

  private static byte[] read(String file, Path workingFolder) {
    try (InputStream in = Location.of(file, workingFolder).open(0)) {
      return in.readNBytes(4 << 20);
    } catch (IOException e) {
      throw new InputException(file, e);
    }
  }

  public Duration maxDelay() {
    return Durations.parse("maxDelay", maxDelay);
  }

  public Duration idleAfter() {
    return checkIdleAfter(Durations.parse("idleAfter", idleAfter));
  }

  public static Duration checkIdleAfter(Duration silence) {
    if (silence.toMillis() < 1) {
      throw new IllegalArgumentException("idleAfter must be longer than 0");
    }
    return silence;
  }

  public Optional<Duration> forgetAfter() {
    return Optional.ofNullable(forgetAfter).map(typed -> Durations.parse("forgetAfter", typed));
  }
}
