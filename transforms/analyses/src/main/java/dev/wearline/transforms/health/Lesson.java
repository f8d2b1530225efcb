package dev.wearline.transforms.health;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Comparator;
import java.util.Map;

/**
 * What was learned from one asset's history.
 *
 * @param isOwn true if it is for the asset itself, and false if it is for its cohort to borrow
 * @param monitor packed; empty if the lesson only tells how far the cohort's assets differ
 * @param means of each measure
 */
@SuppressWarnings(
    "ArrayRecordComponent") // Lessons are never compared, and their bytes never changed.
record Lesson(
    String asset,
    String cohort,
    boolean isOwn,
    long readings,
    byte[] monitor,
    Map<String, Double> means) {
  static final Codec<Lesson> CODEC = Codec.of(Lesson::pack, Lesson::unpack);

  /**
   * A cohort lends the behaviour of its first asset in this order, and the means of its first few.
   */
  static final Comparator<Lesson> ORDER =
      Comparator.comparingLong((Lesson each) -> -each.readings).thenComparing(Lesson::asset);

  static final int MOST_PEERS = 50;

  Lesson forCohort(boolean withMonitor) {
    return new Lesson(asset, cohort, false, readings, withMonitor ? monitor : new byte[0], means);
  }

  void pack(Packer out) {
    out.putString(asset)
        .putString(cohort)
        .putBoolean(isOwn)
        .putLong(readings)
        .putBytes(monitor)
        .putNamed(means, (mean, to) -> to.putDouble(mean));
  }

  static Lesson unpack(Unpacker in) {
    return new Lesson(
        in.getString(),
        in.getString(),
        in.getBoolean(),
        in.getLong(),
        in.getBytes(),
        in.getNamed(Unpacker::getDouble));
  }
}
