package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Model;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.beam.sdk.annotations.Internal;

/**
 * One kind of model: how it is named in its file, scored in a pipeline, asked over HTTP and shown.
 * To register the class, name it in this interface's file under {@code META-INF/services}.
 */
@Internal
public interface ModelKind<M extends Model> {
  /** The name in the model's file. */
  String name();

  Class<M> type();

  /** The shape of the table {@code predictions}. */
  Table table();

  /**
   * Whether an alert is for a remaining life below the threshold, and not a probability above it.
   */
  default boolean warnsBelow() {
    return false;
  }

  double usualThreshold(M model);

  default boolean needsAge() {
    return true;
  }

  /** Whether the user should be told if ages only count from the first readings. */
  default boolean leansOnAge(M model) {
    return false;
  }

  /** Whether the readings must have real times. */
  default boolean needsClock(M model) {
    return false;
  }

  /** Whether {@code predict} shows the warnings of the training again. */
  default boolean repeatsWarnings() {
    return true;
  }

  /** What a reading lacked if it got no prediction, such as "no value for any feature". */
  default String whyUnscored() {
    return "no value for any feature";
  }

  /** Makes a scorer for each asset. */
  Supplier<Scorer> scorers(M model, double threshold);

  /** The fields that each object of a request must have. */
  List<String> requiredFields(M model);

  /** Whether an answer is for one asset's readings so far, and not for a single reading. */
  default boolean answersHistories() {
    return false;
  }

  /** Answers a request with at least one reading, oldest first, by the same code as the scorer. */
  Map<String, Object> answer(M model, List<? extends RequestFields> readings);

  /** What a client is told of the model, beside its kind, its fields and its training. */
  Map<String, Object> card(M model);

  /** Shows what was learned, after training. */
  default void show(M model, Display display) {}

  /** Scores one asset's readings in order. */
  interface Scorer {
    /** Gives the step exactly one row. */
    void score(ScoringStep step);

    /** Saves what it remembers of the asset. */
    default void pack(Packer out) {}

    default void restore(Unpacker in) {}
  }
}
