package dev.wearline.transforms.health;

import dev.wearline.models.health.LearningSpan;
import dev.wearline.transforms.reading.AssetStates;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;

/** The settings of {@link WatchHealth}, which checks them and changes only its own copies. */
final class HealthSettings implements Serializable, Cloneable {
  private static final long serialVersionUID = 1;

  LearningSpan span = LearningSpan.USUAL;
  ArrayList<String> given = new ArrayList<>();
  double threshold = 1;
  boolean hasClock = true;
  boolean writesExpected;
  boolean hasHistory;
  long forgetAfter = AssetStates.NEVER;
  long silentAfter = AssetStates.NEVER;
  ZoneId zone = ZoneOffset.UTC;

  HealthSettings copy() {
    try {
      return (HealthSettings) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
