package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.time.Micros;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Reads times into microseconds. The machine's locale and zone play no part. */
@Internal
public final class TimeParser implements Serializable {

  static final String COMPACT_DATE = "uuuuMMdd";

  /** A time that names no zone changes if it is read in this one, which no place has. */
  private static final ZoneOffset NOWHERE = ZoneOffset.ofHours(17);

  private static final Duration NEAR_A_CHANGE = Duration.ofHours(4);

  private static final long serialVersionUID = 1;
  private static final Pattern WRITTEN =
      Pattern.compile(
          "(?<first>\\d{1,4})(?<mark>[-/. ])(?<middle>\\d{1,2}|[a-z]{3,9})\\k<mark>(?<last>\\d{1,4})"
              + "(?:[-T ,_.]+(?<hour>\\d{1,2})(?<colon>[-:._])(?<minute>\\d\\d)(?:\\k<colon>(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
              + "\\h*(?<half>[AP]M)?\\h*(?<zone>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?",
          Pattern.CASE_INSENSITIVE);

  private final String format;
  private final ZoneId zone;
  private final DateOrder order;
  private transient @Nullable DateTimeFormatter formatter;

  /** Neighbouring rows mostly share their time. */
  private transient @Nullable Parsed latest;

  /**
   * A time that was read.
   *
   * @param change the change of the clocks that it is near, if it names no zone
   * @param isOdd whether the change repeats it or skips it
   */
  record Parsed(String text, long time, @Nullable ZoneOffsetTransition change, boolean isOdd) {}

  TimeParser(String format, ZoneId zone, DateOrder order) {
    this.format = format;
    this.zone = zone;
    this.order = order;
  }

  /** Reads an ISO date or time that was given as an option. */
  public static Instant parseOption(String option, String text, ZoneId zone) {
    try {
      return Micros.toInstant(new TimeParser("", zone, DateOrder.UNKNOWN).parseWritten(text, zone));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          option + " is '" + text + "', but must be like 2024-01-31 or 2024-01-31T06:00:00Z", e);
    }
  }

  /** Whether a cell is written as a date, with or without a time of day. */
  public static boolean looksLikeDate(String text) {
    return WRITTEN.matcher(text).matches();
  }

  /** Whether a cell that is written as a date also names its zone. */
  public static boolean namesZone(String text) {
    Matcher parts = WRITTEN.matcher(text);
    return parts.matches() && parts.group("zone") != null;
  }

  static void check(String format) {
    if (!NumberedTimes.isFormat(format)) {
      Instant example = Instant.parse("2024-01-31T00:00:00Z");
      try {
        new TimeParser(format, ZoneOffset.UTC, DateOrder.UNKNOWN)
            .parsePattern(formatter(format).format(example.atZone(ZoneOffset.UTC)), ZoneOffset.UTC);
      } catch (IllegalArgumentException | DateTimeException e) {
        throw new IllegalArgumentException(
            "timeFormat is '"
                + format
                + "', but must be epochSeconds, epochMillis, excel or a pattern with a year (yyyy),"
                + " a month (MM) and a day (dd), such as 'dd/MM/yyyy HH:mm:ss'",
            e);
      }
    }
  }

  TimeParser copy() {
    return withOrder(order);
  }

  boolean readsLike(TimeParser other) {
    return format.equals(other.format) && zone.equals(other.zone) && order == other.order;
  }

  TimeParser withOrder(DateOrder known) {
    return new TimeParser(format, zone, known);
  }

  /** A parser of the same zone and order of dates, for another column. */
  TimeParser withoutFormat() {
    return new TimeParser("", zone, order);
  }

  boolean changesClocks() {
    return !zone.getRules().isFixedOffset();
  }

  Parsed read(Cells cells, Field field) {
    String text = cells.repeatedText(field.index());
    String clock = field.more().isEmpty() ? text : cells.repeatedText(field.more().get(0));
    String both = field.more().isEmpty() ? text : text + " " + clock;
    Parsed parsed = latest;
    if (parsed == null || !parsed.text().equals(both)) {
      if (Numbers.isMissing(text) || Numbers.isMissing(clock)) {
        throw BadRow.missing(field.name());
      }
      try {
        parsed =
            describe(both, field.more().isEmpty() ? text : NumberedTimes.join(text, clock, format));
      } catch (DateTimeException | ArithmeticException e) {
        throw new BadRow(
            field.name(),
            both,
            format.isEmpty() ? "is not a time; see --timeFormat" : "is not a time like " + format);
      }
      latest = parsed;
    }
    return parsed;
  }

  private Parsed describe(String cell, String text) {
    long time = parse(text, zone);
    Instant instant = Micros.toInstant(time);
    ZoneOffsetTransition change =
        changesClocks() ? zone.getRules().nextTransition(instant.minus(NEAR_A_CHANGE)) : null;
    if (change == null
        || change.getInstant().isAfter(instant.plus(NEAR_A_CHANGE))
        || parse(text, NOWHERE) == time) {
      return new Parsed(cell, time, null, false);
    }
    LocalDateTime local = LocalDateTime.ofInstant(Micros.toInstant(parse(text, NOWHERE)), NOWHERE);
    return new Parsed(cell, time, change, zone.getRules().getTransition(local) != null);
  }

  private long parse(String text, ZoneId place) {
    if (format.isEmpty() || NumberedTimes.isFormat(format)) {
      Instant usual = IsoTimes.parse(text, place);
      usual = usual == null ? NumberedTimes.parse(text, format, place) : usual;
      return usual == null ? parseWritten(text, place) : Micros.of(usual);
    }
    try {
      return parsePattern(text, place);
    } catch (DateTimeException notInPattern) {
      // A replay sends times in this form, whatever the file had.
      return Micros.of(Instant.parse(text));
    }
  }

  private long parseWritten(String text, ZoneId place) {
    Matcher parts = WRITTEN.matcher(text);
    if (!parts.matches()) {
      throw new DateTimeException(text);
    }
    int hour = number(parts.group("hour"));
    String half = parts.group("half");
    if (half != null) {
      hour =
          ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
              + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    String fraction = (Objects.toString(parts.group("fraction"), "") + "000000000").substring(0, 9);
    LocalDateTime local =
        date(parts)
            .atTime(
                hour,
                number(parts.group("minute")),
                number(parts.group("second")),
                number(fraction));
    String named = parts.group("zone");
    return Micros.of(
        local
            .atZone(named == null ? place : ZoneId.of(named.toUpperCase(Locale.ROOT)))
            .toInstant());
  }

  private LocalDate date(Matcher parts) {
    int first = number(parts.group("first"));
    int last = number(parts.group("last"));
    String middleText = parts.group("middle");
    boolean monthIsNamed = Character.isLetter(middleText.charAt(0));
    int middle = monthIsNamed ? month(middleText) : number(middleText);
    if (parts.group("first").length() == 4) {
      return LocalDate.of(first, middle, last);
    }
    boolean dayFirst =
        monthIsNamed
            || parts.group("mark").equals(".")
            || order == DateOrder.DAY_FIRST
            || first == middle;
    if (parts.group("last").length() != 4 || (!dayFirst && order == DateOrder.UNKNOWN)) {
      throw new DateTimeException("the order of the date's parts is unknown");
    }
    return dayFirst ? LocalDate.of(last, middle, first) : LocalDate.of(last, first, middle);
  }

  private long parsePattern(String text, ZoneId place) {
    if (formatter == null) {
      formatter = formatter(format);
    }
    TemporalAccessor parsed = formatter.parse(text);
    LocalTime time = parsed.query(TemporalQueries.localTime());
    if (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM)) {
      throw new DateTimeException("hh needs AM or PM; the hour of the day is HH");
    }
    ZoneId named = parsed.query(TemporalQueries.zone());
    return Micros.of(
        LocalDate.from(parsed)
            .atTime(time == null ? LocalTime.MIDNIGHT : time)
            .atZone(named == null ? place : named)
            .toInstant());
  }

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static int month(String name) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(name.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    throw new DateTimeException(name);
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
