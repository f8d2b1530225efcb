package dev.wearline.models.learning;

import java.util.List;
import java.util.function.Consumer;

/**
 * What a fleet has been through. Its rows may be far too many to hold, so a trainer goes through
 * them several times and keeps a sample.
 */
public interface FleetHistory {
  /**
   * One life. Hours count from any fixed time.
   *
   * @param endAge the age at the failure, or else at the last reading
   * @param endHour the time of the failure, or else until when one would have been recorded
   */
  record Life(
      String asset, boolean failed, long rows, double firstAge, double endAge, double endHour) {}

  /**
   * One reading.
   *
   * @param life its place among the lives
   * @param age NaN if it is missing, as a value is
   * @param isWatched false if a failure at this time would not have been recorded
   * @param inputRows how many rows of the input it was joined from
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Observation(
      int life,
      double hour,
      double age,
      String cohort,
      double[] values,
      boolean isWatched,
      int inputRows) {}

  /** A model, and how many rows of the input it was learned from. */
  record Learned<M extends Model>(M model, long rowsUsed) {}

  /** An asset's lives stand together. */
  List<Life> lives();

  /** The cohorts of the rows, in order. */
  List<String> cohorts();

  /** False if the hours give only the order of the readings. */
  boolean hasClock();

  /** Passes on the rows, life by life and oldest first. The purpose is for a line of progress. */
  void replay(String purpose, Consumer<Observation> rows);
}
