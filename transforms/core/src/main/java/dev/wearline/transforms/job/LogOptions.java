package dev.wearline.transforms.job;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.log.EventSource;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.LogSpec;
import dev.wearline.transforms.time.Micros;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Takes the log, the register and the time watched from a spec, where each key stands behind its
 * section's name and a dot.
 */
@Internal
public final class LogOptions {
  private static final String ZONE = "timeZone";

  /** The keys under {@code watched} in a fleet file. */
  public static final class Watched {
    @Option(
        names = "--from",
        paramLabel = "TIME",
        description =
            "When failures began to be recorded. Default: the first reading or row of the log.")
    private @Nullable String from;

    @Option(
        names = "--until",
        paramLabel = "TIME",
        description = "Until when they were. Default: the last reading or row of the log.")
    private @Nullable String until;
  }

  private LogOptions() {}

  /** The section of the source of events with this number, from 1. */
  public static String sectionOf(int source) {
    return LogSpec.EVENTS + "[" + source + "]";
  }

  static boolean isKey(String name) {
    return name.contains(".");
  }

  /** Empty if the options name neither events nor a register. */
  public static Optional<LogSpec> of(Map<String, List<String>> all) {
    // The readings' zone holds wherever a section names none.
    Optional<List<String>> zone = Optional.ofNullable(all.get(ZONE));
    List<EventSource> events = new ArrayList<>();
    for (int i = 1; !under(sectionOf(i), all).isEmpty(); i++) {
      String section = sectionOf(i);
      events.add(
          LogSpec.within(
              section,
              () -> {
                Map<String, List<String>> kinds = under(section + "." + EventOptions.KIND, all);
                return bind(new EventOptions(), under(section, all), zone)
                    .toSource(
                        section,
                        Optional.of(kinds)
                            .filter(keys -> !keys.isEmpty())
                            .map(keys -> bind(new EventOptions.Kinds(), keys, Optional.empty())));
              }));
    }
    Map<String, List<String>> keys = under(LogSpec.REGISTER, all);
    if (events.isEmpty() && keys.isEmpty()) {
      return Optional.empty();
    }
    RegisterOptions register =
        keys.isEmpty() ? new RegisterOptions() : bind(new RegisterOptions(), keys, zone);
    ReadOptions options =
        keys.isEmpty()
            ? ReadOptions.defaults()
            : LogSpec.within(LogSpec.REGISTER, register::readOptions);
    if (register.inputs.stream().anyMatch(input -> input.startsWith("kafka:"))) {
      throw new InputException(LogSpec.REGISTER + ": input must name files, and no topic");
    }
    ZoneId place = (events.isEmpty() ? options : events.get(0).options()).timeZone();
    Watched watched = bind(new Watched(), under(LogSpec.WATCHED, all), Optional.empty());
    LogSettings settings =
        new LogSettings(
            timeOf("from", watched.from, place, Long.MIN_VALUE),
            timeOf("until", watched.until, place, Long.MAX_VALUE),
            !events.isEmpty(),
            !keys.isEmpty(),
            options.columns().containsKey(Role.COHORT)
                || events.stream().anyMatch(source -> source.has(Role.COHORT)),
            events.stream().anyMatch(source -> source.has(Role.MODE)),
            all.containsKey("input"));
    if (settings.from() >= settings.until()) {
      throw new InputException(LogSpec.WATCHED + ": from must be before until");
    }
    return Optional.of(new LogSpec(events, register.inputs, options, settings));
  }

  static String filled(String key, String column) {
    if (column.isEmpty()) {
      throw new IllegalArgumentException(key + " must name a column");
    }
    return column;
  }

  private static long timeOf(String key, @Nullable String text, ZoneId zone, long otherwise) {
    return text == null
        ? otherwise
        : LogSpec.within(LogSpec.WATCHED, () -> Micros.of(TimeParser.parseOption(key, text, zone)));
  }

  private static <T> T bind(
      T options, Map<String, List<String>> keys, Optional<List<String>> zone) {
    zone.ifPresent(name -> keys.putIfAbsent(ZONE, name));
    OptionValues.bind(keys, requireNonNull(options));
    return options;
  }

  private static Map<String, List<String>> under(String section, Map<String, List<String>> all) {
    Map<String, List<String>> keys = new TreeMap<>();
    all.forEach(
        (name, values) -> {
          if (name.startsWith(section + ".") && !isKey(name.substring(section.length() + 1))) {
            keys.put(name.substring(section.length() + 1), values);
          }
        });
    return keys;
  }
}
