package dev.wearline.transforms.reading;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.Flaw;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Joins the rows of long form that share an asset and a time into one reading. Whole readings pass
 * through.
 */
final class Joiner implements Consumer<Reading> {
  private static final int MOST_SCHEMAS = 1000;
  private static final Comparator<Reading> BY_TAG = Comparator.comparing(Joiner::tagOf);

  private final Consumer<Reading> next;
  private final Map<String, List<Reading>> byAsset = new LinkedHashMap<>();

  /** Operators do less work for a schema that is the same object as the last. */
  private final Map<ReadingSchema, ReadingSchema> schemas = new HashMap<>();

  private long clock;
  private long sequence;

  Joiner(Consumer<Reading> next) {
    this.next = next;
  }

  /** An asset's rows of one time must come before any row of another time does. */
  @Override
  public void accept(Reading row) {
    if (row.tag() == null || row.clock() != clock || row.sequence() != sequence) {
      flush();
    }
    if (row.tag() == null) {
      next.accept(row);
    } else {
      clock = row.clock();
      sequence = row.sequence();
      byAsset.computeIfAbsent(row.asset(), asset -> new ArrayList<>()).add(row);
    }
  }

  /** Passes on the readings that are open. */
  void flush() {
    if (!byAsset.isEmpty()) {
      byAsset.values().forEach(parts -> next.accept(join(parts)));
      byAsset.clear();
    }
  }

  /** Measures stand in the order of their names, so the order of the rows changes no result. */
  private Reading join(List<Reading> parts) {
    List<Reading> tagged = new ArrayList<>(parts);
    tagged.sort(BY_TAG);
    List<String> names = new ArrayList<>(tagged.size());
    List<String> repeated = new ArrayList<>();
    double[] values = new double[tagged.size()];
    for (Reading part : tagged) {
      String tag = tagOf(part);
      int last = names.size() - 1;
      if (last >= 0 && names.get(last).equals(tag)) {
        repeated.add(tag);
        values[last] = Double.isNaN(part.measure(0)) ? values[last] : part.measure(0);
      } else if (!tag.isEmpty()) {
        values[last + 1] = part.measure(0);
        names.add(tag);
      }
    }
    Reading first = parts.get(0);
    Reading.Builder whole =
        Reading.builder(schemaOf(names, first.schema()), first.asset(), clock)
            .sequence(sequence)
            .position(first.position())
            .joinedFrom(parts.size());
    for (int i = 0; i < names.size(); i++) {
      whole.measure(i, values[i]);
    }
    repeated.forEach(tag -> whole.flaw(new Flaw(tag, Flaw.REPEATED_TAG, "")));
    addRoles(parts, whole);
    return whole.build();
  }

  /** A role may be a tag, and then only one of the rows knows it. */
  private static void addRoles(List<Reading> parts, Reading.Builder whole) {
    whole.cohort(Reading.UNKNOWN).group(Reading.UNKNOWN);
    boolean labelled = false;
    for (Reading part : parts) {
      if (!part.cohort().equals(Reading.UNKNOWN)) {
        whole.cohort(part.cohort());
      }
      if (!part.group().equals(Reading.UNKNOWN)) {
        whole.group(part.group());
      }
      if (!Double.isNaN(part.statedAge())) {
        whole.age(part.statedAge());
      }
      if (part.failed()) {
        whole.failed(true);
      }
      if (!part.mode().isEmpty()) {
        whole.mode(part.mode());
      }
      if (part.off() != null) {
        whole.off(part.off());
      }
      Boolean label = part.label();
      if (label != null) {
        labelled |= label;
        whole.label(labelled);
      }
    }
  }

  private ReadingSchema schemaOf(List<String> names, ReadingSchema ofParts) {
    if (schemas.size() > MOST_SCHEMAS) {
      schemas.clear();
    }
    return schemas.computeIfAbsent(
        new ReadingSchema(names, ofParts.hasAges(), ofParts.hasSequences()), same -> same);
  }

  private static String tagOf(Reading part) {
    return requireNonNull(part.tag());
  }
}
