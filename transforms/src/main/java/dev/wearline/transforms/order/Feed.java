package dev.wearline.transforms.order;

import dev.wearline.models.binary.Codec;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PInput;
import org.apache.beam.sdk.values.POutput;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.TupleTag;

/**
 * Timed items of one type, spread over lanes: what flows from one stage of an analysis to the next.
 */
public final class Feed<T> implements PInput, POutput {
  private static final TupleTag<Parcel> PARCELS = new TupleTag<>("parcels");

  private final PCollection<Parcel> parcels;
  private final int lanes;
  private final Map<String, Codec.Unpack<T>> readersByStage;

  private Feed(
      PCollection<Parcel> parcels, int lanes, Map<String, Codec.Unpack<T>> readersByStage) {
    this.parcels = parcels;
    this.lanes = lanes;
    this.readersByStage = Map.copyOf(readersByStage);
  }

  /** The parcels that the {@link Dispatcher}s of one stage made. */
  @Internal
  public static <T> Feed<T> of(
      PCollection<Parcel> parcels, String stage, int lanes, Codec<T> codec) {
    return new Feed<>(parcels, lanes, Map.of(stage, codec::unpack));
  }

  /** Converts an item as a fold receives it. */
  @Internal
  public interface Conversion<T, R> extends Function<T, R>, Serializable {}

  @Internal
  public <R> Feed<R> map(Conversion<T, R> conversion) {
    Map<String, Codec.Unpack<R>> readers = new HashMap<>();
    readersByStage.forEach(
        (stage, reader) -> readers.put(stage, in -> conversion.apply(reader.unpack(in))));
    return new Feed<>(parcels, lanes, readers);
  }

  /** The items of both feeds, which must come from different stages and go to the same lanes. */
  @Internal
  public Feed<T> and(String stepName, Feed<T> other) {
    if (lanes != other.lanes
        || !Collections.disjoint(readersByStage.keySet(), other.readersByStage.keySet())) {
      throw new IllegalArgumentException("feeds must share their lanes, and no stage");
    }
    Map<String, Codec.Unpack<T>> readers = new HashMap<>(readersByStage);
    readers.putAll(other.readersByStage);
    return new Feed<>(
        PCollectionList.of(parcels).and(other.parcels).apply(stepName, Flatten.pCollections()),
        lanes,
        readers);
  }

  public int lanes() {
    return lanes;
  }

  public <OutputT extends POutput> OutputT apply(
      String name, PTransform<Feed<T>, OutputT> transform) {
    return Pipeline.applyTransform(name, this, transform);
  }

  PCollection<Parcel> parcels() {
    return parcels;
  }

  Map<String, Codec.Unpack<T>> readersByStage() {
    return readersByStage;
  }

  @Override
  public Pipeline getPipeline() {
    return parcels.getPipeline();
  }

  @Override
  public Map<TupleTag<?>, PValue> expand() {
    return Map.of(PARCELS, parcels);
  }

  @Override
  public void finishSpecifyingOutput(String name, PInput input, PTransform<?, ?> transform) {}
}
