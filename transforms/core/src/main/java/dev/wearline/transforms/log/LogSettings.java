package dev.wearline.transforms.log;

import java.io.Serializable;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What an analysis is told of a fleet's log and register.
 *
 * @param from when failures began to be recorded; {@link Long#MIN_VALUE} for the start of all input
 * @param until when that ended; {@link Long#MAX_VALUE} for the end of all input
 */
@Internal
public record LogSettings(
    long from,
    long until,
    boolean hasEvents,
    boolean hasRegister,
    boolean namesCohorts,
    boolean namesModes,
    boolean hasReadings)
    implements Serializable {
  public boolean hasFrom() {
    return from != Long.MIN_VALUE;
  }

  public boolean hasUntil() {
    return until != Long.MAX_VALUE;
  }
}
