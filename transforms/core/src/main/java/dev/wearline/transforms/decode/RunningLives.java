package dev.wearline.transforms.decode;

import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Assets that are still running at one age.
 *
 * @param condition the values of the covariates' columns, if there are any
 */
@Internal
public record RunningLives(String asset, double age, double count, List<Double> condition) {
  public static RunningLives one(String asset, double age) {
    return new RunningLives(asset, age, 1, List.of());
  }
}
