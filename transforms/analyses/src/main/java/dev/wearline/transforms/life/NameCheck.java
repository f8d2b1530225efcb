package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Counts the assets that one of a fleet's sources names and another does not, and finds the likely
 * cause.
 */
final class NameCheck {
  private static final String PREFIX = "unmatched:";
  private static final String EXAMPLE = "unmatched_example:";
  private static final int MOST_EXAMPLES = 3;
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Pattern LEADING_ZEROS = Pattern.compile("(?<!\\d)0+(?=\\d)");

  /** An asset's name, and the sources that have it. */
  record Name(String text, boolean inReadings, boolean inEvents, boolean inRegister) {
    void pack(Packer out) {
      out.putString(text).putBoolean(inReadings).putBoolean(inEvents).putBoolean(inRegister);
    }

    static Name unpack(Unpacker in) {
      return new Name(in.getString(), in.getBoolean(), in.getBoolean(), in.getBoolean());
    }
  }

  /** The ways in which a name can be missing. An asset without events is no surprise. */
  enum Gap {
    EVENTS_UNREGISTERED("assets_of_events_not_registered", "the events", "the register"),
    EVENTS_UNREAD("assets_of_events_without_readings", "the events", "the readings"),
    READINGS_UNREGISTERED("assets_of_readings_not_registered", "the readings", "the register"),
    REGISTER_UNREAD("assets_of_register_without_readings", "the register", "the readings");

    final String countName;
    private final String has;
    private final String lacks;

    Gap(String countName, String has, String lacks) {
      this.countName = countName;
      this.has = has;
      this.lacks = lacks;
    }

    private boolean applies(Name name, LogSettings log) {
      return !isFilledBy(name)
          && switch (this) {
            case EVENTS_UNREGISTERED -> log.hasRegister() && name.inEvents;
            case EVENTS_UNREAD -> log.hasReadings() && name.inEvents;
            case READINGS_UNREGISTERED -> log.hasRegister() && name.inReadings;
            case REGISTER_UNREAD -> log.hasReadings() && name.inRegister;
          };
    }

    private boolean isFilledBy(Name name) {
      return (this == EVENTS_UNREGISTERED || this == READINGS_UNREGISTERED)
          ? name.inRegister
          : name.inReadings;
    }
  }

  private NameCheck() {}

  /** Names that may be meant to be the same have the same key. */
  static String keyOf(String name) {
    return PUNCTUATION
        .matcher(LEADING_ZEROS.matcher(name.toLowerCase(Locale.ROOT)).replaceAll(""))
        .replaceAll("");
  }

  /** The names must be all that have their keys. */
  static void count(List<Name> names, LogSettings log, ObjLongConsumer<String> counts) {
    List<Name> sorted = names.stream().sorted(Comparator.comparing(Name::text)).toList();
    Map<String, List<Name>> byKey =
        sorted.stream().collect(Collectors.groupingBy(name -> keyOf(name.text)));
    Map<String, Integer> shown = new HashMap<>();
    for (Gap gap : Gap.values()) {
      for (Name name : sorted) {
        if (gap.applies(name, log)) {
          Optional<Name> twin =
              byKey.getOrDefault(keyOf(name.text), List.of()).stream()
                  .filter(gap::isFilledBy)
                  .findFirst();
          String group = gap + ":" + twin.map(other -> causeOf(name.text, other.text)).orElse("");
          counts.accept(gap.countName, 1);
          counts.accept(PREFIX + group, 1);
          if (shown.merge(group, 1, Integer::sum) <= MOST_EXAMPLES) {
            counts.accept(
                EXAMPLE
                    + group
                    + ":"
                    + quote(name)
                    + twin.map(other -> " for " + quote(other)).orElse(""),
                1);
          }
        }
      }
    }
  }

  static List<String> warnings(Counts counts) {
    List<String> warnings = new ArrayList<>();
    for (Gap gap : Gap.values()) {
      counts
          .startingWith(PREFIX + gap + ":")
          .forEach(
              (cause, count) ->
                  warnings.add(
                      Plurals.count(count, "asset")
                          + " of "
                          + gap.has
                          + (count == 1 ? " is" : " are")
                          + " not in "
                          + gap.lacks
                          + (cause.isEmpty() ? "" : ", likely because the names differ in " + cause)
                          + counts.startingWith(EXAMPLE + gap + ":" + cause + ":").keySet().stream()
                              .limit(MOST_EXAMPLES)
                              .collect(
                                  Collectors.joining(
                                      ", ", ": ", count > MOST_EXAMPLES ? " and others" : ""))));
    }
    return warnings;
  }

  private static String causeOf(String one, String other) {
    if (one.equalsIgnoreCase(other)) {
      return "case";
    }
    if (LEADING_ZEROS
        .matcher(one)
        .replaceAll("")
        .equals(LEADING_ZEROS.matcher(other).replaceAll(""))) {
      return "leading zeros";
    }
    return PUNCTUATION.matcher(one).replaceAll("").equals(PUNCTUATION.matcher(other).replaceAll(""))
        ? "spaces or punctuation"
        : "case, punctuation or leading zeros";
  }

  private static String quote(Name name) {
    return "'" + BadRow.shorten(name.text, 40) + "'";
  }
}
