package dev.wearline.transforms.view;

import java.time.Instant;
import org.apache.beam.sdk.annotations.Internal;

/**
 * A failure or a renewal that a row of results tells of. It closes the asset's alerts.
 *
 * @param time the alerts up to this time, and at it, are of the life that ended
 */
@Internal
public record LifeEnd(String asset, Instant time, boolean failed) {}
