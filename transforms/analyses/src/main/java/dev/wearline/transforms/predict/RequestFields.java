package dev.wearline.transforms.predict;

import dev.wearline.models.learning.Model;
import dev.wearline.transforms.decode.Renewal;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.TimeParser;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.time.Micros;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.beam.sdk.annotations.Internal;

/** One object of a request for a prediction. A field that is missing or wrong is refused. */
@Internal
public interface RequestFields {
  /** The field for the time of a repair, on the first reading after it. */
  String RENEWED = "renewed";

  boolean has(String name);

  /** NaN for a null, where that is allowed. */
  double number(String name, boolean mayBeNull);

  /** Empty for a null, where that is allowed. */
  String category(String name, boolean mayBeNull);

  RuntimeException refusal(String reason);

  /**
   * A model's input as a reading gives it: NaN for a null, and for a category its place in the
   * list, or -1.
   */
  default double input(String name, List<String> categories) {
    if (categories.isEmpty()) {
      return number(name, true);
    }
    String category = category(name, true);
    return category.isEmpty() ? Double.NaN : categories.indexOf(category);
  }

  /** Whether the field marks a failure, for a model that starts a new life then. */
  default boolean marksAFailure(Model model) {
    try {
      return Renewal.marksOf(model)
          .map(Map.Entry::getValue)
          .filter(this::has)
          .filter(name -> Renewal.isFailure(model, category(name, true)))
          .isPresent();
    } catch (BadRow unknown) {
      throw refusal(String.valueOf(unknown.getMessage()));
    }
  }

  /**
   * Microseconds since 1970, from a date and time as text, or from a number of seconds or
   * milliseconds.
   */
  default long time(Model model) {
    return timeIn(fieldOf(Role.TIME, model));
  }

  default OptionalLong renewedAt(Model model) {
    return Renewal.holdsFor(model) && has(RENEWED) && !category(RENEWED, true).isEmpty()
        ? OptionalLong.of(timeIn(RENEWED))
        : OptionalLong.empty();
  }

  private long timeIn(String name) {
    String text = category(name, false);
    if (text.matches("-?\\d{1,14}(\\.\\d+)?(E\\d{1,2})?")) {
      double count = Double.parseDouble(text);
      return Math.round(count * (Math.abs(count) < 1e11 ? Micros.SECOND : 1000));
    }
    try {
      return Micros.of(TimeParser.parseOption("feature " + name, text, ZoneOffset.UTC));
    } catch (IllegalArgumentException wrong) {
      throw refusal(String.valueOf(wrong.getMessage()));
    }
  }

  default double age(Model model) {
    number(fieldOf(Role.AGE, model), false);
    return ageOrNull(model);
  }

  /** NaN for a null. */
  default double ageOrNull(Model model) {
    String name = fieldOf(Role.AGE, model);
    double age = number(name, true);
    if (age < 0) {
      throw refusal("feature " + name + " is negative");
    }
    return age;
  }

  /** A role may go by its own name as well as by that of its column in training. */
  default String fieldOf(Role role, Model model) {
    String column = columnOf(role, model);
    return has(role.option()) && !has(column) ? role.option() : column;
  }

  /** The column that had the role in training, or else the role's own name. */
  static String columnOf(Role role, Model model) {
    return model.training().roles().getOrDefault(role.option(), role.option());
  }
}
