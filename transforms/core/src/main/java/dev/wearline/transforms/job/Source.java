package dev.wearline.transforms.job;

import dev.wearline.transforms.stream.Crew;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.Table;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/**
 * One kind of input. To register the class, name it in this interface's file under {@code
 * META-INF/services}.
 */
@Internal
public interface Source {
  /** The schemes of its addresses, such as {@code kafka}. The source with none takes all others. */
  Set<String> schemes();

  /** Whether rows go on arriving while the job runs. Only such a job takes checkpoints. */
  boolean isLive();

  /** The source's own tables, beside the rejects. */
  default List<Table> tables() {
    return List.of();
  }

  /**
   * Looks at the input once for all analyses, and refuses what is wrong with it. No engine runs
   * yet.
   *
   * @param saved the {@link SourcePlan#toBytes} of the run that this one resumes
   * @param status receives a line if the source has to wait
   */
  SourcePlan plan(
      List<ConfiguredAnalysis> analyses, Optional<byte[]> saved, Consumer<String> status);

  /** On a worker, makes a live source's poller again from its saved plan. */
  default Poller.Recipe pollers(
      List<ConfiguredAnalysis> analyses, byte[] plan, int lanes, Duration pollTime, Crew crew) {
    throw new IllegalStateException("only a live source is polled");
  }
}
