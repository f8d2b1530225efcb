package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.LifeDistribution;
import org.apache.beam.sdk.annotations.Internal;

/** A candidate for the watchlist, with its chance to fail within the horizon. */
@Internal
public record AtRisk(
    String asset,
    String cohort,
    double age,
    long count,
    double chance,
    double horizon,
    LifeDistribution model) {
  AtRisk within(double other) {
    return new AtRisk(
        asset, cohort, age, count, model.failureProbabilityWithin(age, other), other, model);
  }

  void pack(Packer out) {
    model.pack(
        out.putString(asset)
            .putString(cohort)
            .putDouble(age)
            .putLong(count)
            .putDouble(chance)
            .putDouble(horizon));
  }

  static AtRisk unpack(Unpacker in) {
    return new AtRisk(
        in.getString(),
        in.getString(),
        in.getDouble(),
        in.getLong(),
        in.getDouble(),
        in.getDouble(),
        LifeDistribution.unpack(in));
  }
}
