package dev.wearline.transforms.reading;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.table.Quality;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Joins the rows of long form that share an asset and a time into one reading. Whole readings pass
 * through.
 */
final class Joiner implements Consumer<Reading> {
  private static final int MOST_LAYOUTS = 1000;

  private final Consumer<Reading> next;
  private final Map<String, List<Reading>> byAsset = new LinkedHashMap<>();

  /** By the rows' tags. Most readings have the same ones in the same order as the one before. */
  private final Map<List<String>, TagLayout> layouts = new HashMap<>();

  private @Nullable TagLayout latest;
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

  private Reading join(List<Reading> parts) {
    TagLayout layout = layoutOf(parts);
    Reading first = parts.get(0);
    Reading.Builder whole =
        Reading.builder(layout.schema, first.asset(), clock)
            .sequence(sequence)
            .position(first.position())
            .joinedFrom(parts.size());
    for (int i = 0; i < parts.size(); i++) {
      double value = parts.get(i).measure(0);
      if (layout.places[i] >= 0 && !Double.isNaN(value)) {
        whole.measure(layout.places[i], value);
      }
    }
    for (String tag : layout.repeated) {
      whole.flaw(new Flaw(tag, Flaw.REPEATED_TAG, ""));
    }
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

  /** Counts what only the joining of a reading's rows has shown. */
  static void countProblems(Reading whole, ObjLongConsumer<String> counts) {
    if (whole.schema().hasAges()
        && Double.isNaN(whole.statedAge())
        && whole.measures().length > 0) {
      counts.accept(Quality.ROWS_APART_FROM_AGE, whole.inputRows());
    }
    if (whole.cohort().equals(Reading.UNKNOWN) || whole.group().equals(Reading.UNKNOWN)) {
      counts.accept(Quality.ROWS_APART_FROM_COHORT, whole.inputRows());
    }
    for (Flaw flaw : whole.flaws()) {
      counts.accept(Quality.countName(flaw.column(), flaw.problem()), 1);
    }
  }

  private TagLayout layoutOf(List<Reading> parts) {
    if (latest == null || !latest.fits(parts)) {
      if (layouts.size() > MOST_LAYOUTS) {
        layouts.clear();
      }
      List<String> tags = new ArrayList<>(parts.size());
      parts.forEach(part -> tags.add(requireNonNull(part.tag())));
      latest = layouts.get(tags);
      if (latest == null || !latest.fits(parts)) {
        latest = new TagLayout(tags, parts.get(0).schema());
        layouts.put(tags, latest);
      }
    }
    return latest;
  }
}
