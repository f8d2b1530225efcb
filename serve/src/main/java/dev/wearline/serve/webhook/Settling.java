package dev.wearline.serve.webhook;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * Tells when runs have stopped coming and going. A fleet file's results are replaced one analysis
 * after another, and meanwhile an alert may be in sight without the failure that closed it.
 */
final class Settling {
  private static final Duration AFTER_A_CHANGE = Duration.ofSeconds(3);
  private static final Duration AFTER_A_LOSS = Duration.ofSeconds(30);

  private Map<String, RunAlerts> seen = Map.of();
  private int settledRuns;
  private Instant changedAt = Instant.MIN;

  boolean isOver(Map<String, RunAlerts> runs, Instant now) {
    if (!runs.equals(seen)) {
      seen = runs;
      changedAt = now;
    }
    boolean isOver =
        changedAt.plus(runs.size() < settledRuns ? AFTER_A_LOSS : AFTER_A_CHANGE).isBefore(now);
    settledRuns = isOver ? runs.size() : settledRuns;
    return isOver;
  }
}
