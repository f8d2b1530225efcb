package dev.wearline.transforms.stats;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.reading.Reading;
import java.util.HashMap;
import java.util.Map;

/**
 * The latest that is known of an asset. Readings come in order, so when a window closes this is
 * also the latest in that window, and one track serves all windows.
 */
final class AssetTrack extends AssetStates.State {
  static final long NEVER = Long.MIN_VALUE;

  final long firstTime;
  long readings;
  long failureMarks;
  long lastTime = NEVER;
  boolean forgotten;
  String group = "";
  boolean failed;
  long ageTime = NEVER;
  double age = Double.NaN;
  String cohort = "";
  private Map<String, Long> lastTimeInFormerCohorts = Map.of();

  AssetTrack(long firstTime) {
    this.firstTime = firstTime;
  }

  long lastTimeIn(String someCohort) {
    return someCohort.equals(cohort)
        ? lastTime
        : lastTimeInFormerCohorts.getOrDefault(someCohort, NEVER);
  }

  void update(Reading reading) {
    if (lastTime != NEVER && !reading.cohort().equals(cohort)) {
      lastTimeInFormerCohorts = new HashMap<>(lastTimeInFormerCohorts);
      lastTimeInFormerCohorts.put(cohort, lastTime);
    }
    cohort = reading.cohort();
    group = reading.group();
    failed = reading.failed();
    lastTime = reading.time();
    readings++;
    failureMarks += failed ? 1 : 0;
    double ageNow = reading.age(firstTime);
    if (!Double.isNaN(ageNow)) {
      age = ageNow;
      ageTime = lastTime;
    }
  }

  void pack(Packer out) {
    out.putLong(firstTime).putLong(readings).putLong(failureMarks).putLong(lastTime - firstTime);
    out.putString(group)
        .putBoolean(failed)
        .putLong(lastTime - ageTime)
        .putDouble(age)
        .putString(cohort);
    out.putNamed(lastTimeInFormerCohorts, (time, to) -> to.putLong(time));
  }

  static AssetTrack unpack(Unpacker in) {
    AssetTrack track = new AssetTrack(in.getLong());
    track.readings = in.getLong();
    track.failureMarks = in.getLong();
    track.lastTime = track.firstTime + in.getLong();
    track.group = in.getString();
    track.failed = in.getBoolean();
    track.ageTime = track.lastTime - in.getLong();
    track.age = in.getDouble();
    track.cohort = in.getString();
    track.lastTimeInFormerCohorts = Map.copyOf(in.getNamed(Unpacker::getLong));
    return track;
  }
}
