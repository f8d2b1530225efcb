package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.LayoutDefaults;
import dev.wearline.transforms.log.LogSettings;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;

/**
 * What an analysis is told of its input.
 *
 * @param zone the zone of times that name none
 * @param forgetAfter how long an asset may be silent before its state is let go
 * @param log empty if the fleet has neither events nor a register
 */
@Internal
public record AnalysisInput(
    InputRoles roles, ZoneId zone, Optional<Duration> forgetAfter, Optional<LogSettings> log) {
  public LayoutDefaults defaults() {
    return LayoutDefaults.of(roles.layout());
  }
}
