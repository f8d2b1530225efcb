package dev.wearline.transforms.decode;

import dev.wearline.transforms.reading.ReadingSchema;
import dev.wearline.transforms.reading.Selection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Decodes a row once for several analyses.
 *
 * @param decoder reads every cell that one of them reads, and so refuses every row that one refuses
 * @param selections what each analysis's own decoder would have made of the row
 */
@Internal
public record SharedDecoder(RowDecoder decoder, List<Selection> selections) {
  /** Empty if two of the decoders read the same part of a reading in different ways. */
  public static Optional<SharedDecoder> of(List<RowDecoder> decoders) {
    RowDecoder all = decoders.get(0);
    for (RowDecoder next : decoders.subList(1, decoders.size())) {
      if (!agree(all, next)) {
        return Optional.empty();
      }
      all = both(all, next);
    }
    RowDecoder widest = all;
    return Optional.of(
        new SharedDecoder(widest, decoders.stream().map(own -> selection(widest, own)).toList()));
  }

  /** Whether both read alike what they both read, and identify and order readings alike. */
  private static boolean agree(RowDecoder one, RowDecoder other) {
    return one.tags().map(Tags::roles).equals(other.tags().map(Tags::roles))
        && (one.style.off() == null || other.style.off() == null)
        && one.style.numbers() == other.style.numbers()
        && one.style.times().readsLike(other.style.times())
        && Stream.of(Role.values())
            .allMatch(
                role ->
                    (!RowDecoder.IDENTITY.contains(role) && !(one.has(role) && other.has(role)))
                        || Objects.equals(one.fields.get(role), other.fields.get(role)))
        && (!hasFailureColumn(one)
            || !hasFailureColumn(other)
            || Objects.equals(one.failures, other.failures))
        && (one.labels == null || other.labels == null || one.labels.equals(other.labels));
  }

  /** A decoder of all that either reads. The two must agree. */
  private static RowDecoder both(RowDecoder one, RowDecoder other) {
    Map<Role, Field> roles = new EnumMap<>(Role.class);
    roles.putAll(one.fields);
    roles.putAll(other.fields);
    List<Measure> all =
        Stream.concat(one.measures.stream(), other.measures.stream()).distinct().toList();
    Tags tags = one.style.tags();
    boolean hasAges = roles.containsKey(Role.AGE);
    return new RowDecoder(
            tags != null
                ? ReadingSchema.ofParts(hasAges, one.schema.hasSequences())
                : new ReadingSchema(
                    all.stream().map(measure -> measure.field().name()).toList(),
                    hasAges,
                    one.schema.hasSequences()),
            roles,
            all,
            one.style.with(
                one.style.off() == null ? other.style.off() : one.style.off(),
                tags == null
                    ? null
                    : tags.wanting(tags.wanted().and(other.tags().orElseThrow().wanted()))),
            one.failures == null ? other.failures : one.failures,
            one.labels == null ? other.labels : one.labels)
        .copy();
  }

  /** The part of the wider decoder's readings that the narrower one gives. */
  private static Selection selection(RowDecoder wider, RowDecoder narrower) {
    return new Selection(
        narrower.schema,
        narrower.measures.stream().map(wider.measures::indexOf).toList(),
        narrower.has(Role.COHORT),
        narrower.has(Role.GROUP),
        narrower.failures != null || (narrower.has(Role.FAILURE_AGE) && narrower.has(Role.AGE)),
        narrower.labels != null,
        narrower.style.off() != null,
        narrower.tags().map(Tags::wanted));
  }

  private static boolean hasFailureColumn(RowDecoder decoder) {
    return decoder.failures != null || decoder.has(Role.FAILURE_AGE);
  }
}
