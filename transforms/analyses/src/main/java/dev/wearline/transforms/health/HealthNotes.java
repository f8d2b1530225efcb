package dev.wearline.transforms.health;

import dev.wearline.models.health.HealthMonitor;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Collectors;

/**
 * What the user should know of how the assets were learned. Each note travels as a count, with an
 * example in its name.
 */
enum HealthNotes {
  NEVER_SCORED(
      "asset",
      "never got beyond learning and starting up, such as %s; pass --history, or a shorter --learnFor"),
  UNALIGNED(
      "asset",
      "had tags that seldom share a time, such as %s, so a fault shows far later or never; round the times of each scan to one"),
  TOO_FEW(
      "asset",
      "had too few readings to learn from, and went on learning, such as %s; it takes 50, and 3 for each measure"),
  BORROWED("asset", "had no history, and borrowed that of the cohort, such as %s"),
  NO_HISTORY(
      "asset",
      "had no history, and nor had the cohort, so the first readings were taken as normal, such as %s"),
  CONSTANT("measure", "never moved in learning, and so cannot be scored, such as %s"),
  COUNTER(
      "measure", "only ever rose in learning, as counters do, and so cannot be scored, such as %s"),
  RARE("measure", "had too few values in learning, and so cannot be scored, such as %s"),
  BEYOND_THE_LIMIT(
      "asset",
      "had more measures than the limit of "
          + HealthMonitor.MOST_MEASURES
          + ", and further ones are not scored, such as %s; choose some with --measures");

  private static final int EXAMPLES = 3;

  /** Beyond so many, a lane only counts. */
  static final int MOST_NAMED = 20;

  private final String noun;
  private final String text;

  HealthNotes(String noun, String text) {
    this.noun = noun;
    this.text = text;
  }

  static HealthNotes of(HealthMonitor.Omission omission) {
    return switch (omission) {
      case CONSTANT -> CONSTANT;
      case COUNTER -> COUNTER;
      case RARE -> RARE;
    };
  }

  /** The example is empty if the lane has named enough. */
  String countName(String example) {
    return "health:" + name() + ":" + BadRow.shorten(example, 60);
  }

  static List<String> warnings(Counts counts) {
    List<String> warnings = new ArrayList<>();
    for (HealthNotes note : values()) {
      SortedMap<String, Long> found = counts.startingWith(note.countName(""));
      if (!found.isEmpty()) {
        warnings.add(
            Plurals.count(found.values().stream().mapToLong(Long::longValue).sum(), note.noun)
                + " "
                + note.text.replace(
                    "%s",
                    found.keySet().stream()
                        .filter(name -> !name.isEmpty())
                        .limit(EXAMPLES)
                        .collect(Collectors.joining(", "))));
      }
    }
    return warnings;
  }
}
