package dev.wearline.transforms.job;

import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where a job's results go, and how long it runs. */
@Internal
public final class RunOptions {
  @Mixin public final OutputOptions output = new OutputOptions();
  @Mixin public final KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--stopAtEnd",
      order = 80,
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Kafka: stop at the offsets that are the end now, and close every window.")
  public boolean stopAtEnd;

  @Option(
      names = "--acceptGaps",
      order = 80,
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Kafka: go on after messages were deleted unread, and count them.")
  public boolean acceptGaps;

  @Option(
      names = "--checkpointDir",
      order = 80,
      paramLabel = "FOLDER",
      description = "Kafka: lets the same command resume after a stop or a crash.")
  public @Nullable String checkpointDir;
}
