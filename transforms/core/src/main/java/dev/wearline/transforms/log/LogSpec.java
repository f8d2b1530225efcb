package dev.wearline.transforms.log;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Where a fleet's events and register are, and how to read them.
 *
 * @param register the register's files; empty if there is none
 */
@Internal
public record LogSpec(
    List<EventSource> events,
    List<String> register,
    ReadOptions registerOptions,
    LogSettings settings)
    implements Serializable {
  // The sections of a fleet file.
  public static final String EVENTS = "events";
  public static final String REGISTER = "assets";
  public static final String WATCHED = "watched";

  public List<EventSource> topics() {
    return events.stream().filter(EventSource::isTopic).toList();
  }

  /**
   * Does some work for a section of the fleet file. A refusal starts with the section's name, and
   * names keys in place of options.
   */
  public static <T> T within(String section, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException | IllegalArgumentException refusal) {
      throw new InputException(
          section + ": " + inKeys(section, String.valueOf(refusal.getMessage())));
    }
  }

  /** A message about a section, with the keys that stand for the options that it names. */
  public static String inKeys(String section, String message) {
    String renamed =
        section.equals(REGISTER)
            ? message.replace("--start=", "--installed=").replace("--end=", "--retired=")
            : message.replace("--group=", "--component=");
    return renamed
        .replaceAll("(?<![\\w-])--(\\w+)=", "$1: ")
        .replaceAll("(?<![\\w-])--(?=[a-z])", "");
  }
}
