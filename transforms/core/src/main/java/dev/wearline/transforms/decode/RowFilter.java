package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.Blanks;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.time.Micros;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Tests rows against the conditions of {@code --where}. */
@Internal
public final class RowFilter implements Serializable {
  /** The count of rows that did not meet the conditions. */
  public static final String ROWS_UNWANTED = "rows_unwanted";

  private static final long serialVersionUID = 1;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?((0|[1-9]\\d*)(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?");
  private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ].*)?");
  private static final Pattern LOCAL_DATE = Pattern.compile("\\d\\d?([./-])\\d\\d?\\1\\d{4}( .*)?");
  private static final Pattern LEADING_ZERO = Pattern.compile("0\\d+");

  private final List<Test> tests;
  private final Numbers numbers;
  private final Missing missing;

  /**
   * A condition, with its value as a number or a time if it is one. Else the rounded one is NaN.
   */
  private record Test(
      Condition condition,
      Field field,
      @Nullable BigDecimal number,
      double rounded,
      @Nullable Instant time)
      implements Serializable {}

  RowFilter(Header header, ReadOptions options, Numbers numbers) {
    this(options.cellRules().where(), column -> header.require("where", column), options, numbers);
  }

  RowFilter(
      List<Condition> conditions,
      Function<String, Field> fields,
      ReadOptions options,
      Numbers numbers) {
    this.numbers = numbers;
    missing = new Missing(options.cellRules().missing());
    tests =
        conditions.stream()
            .map(condition -> testOf(condition, fields.apply(condition.column()), options))
            .toList();
  }

  private static Test testOf(Condition condition, Field field, ReadOptions options) {
    String value = condition.value();
    if (condition.asksForOrder() && LOCAL_DATE.matcher(value).matches()) {
      throw unclear(condition, "write the date as YYYY-MM-DD");
    }
    BigDecimal number = numberIn(condition);
    return new Test(
        condition,
        field,
        number,
        number == null ? Double.NaN : number.doubleValue(),
        ISO_DATE.matcher(value).matches()
            ? TimeParser.parseOption("where's time", value, options.timeZone())
            : null);
  }

  /**
   * Null if the value is text. Nobody wants the order of text for what looks like a number, so
   * there it may be written as a cell may.
   */
  private static @Nullable BigDecimal numberIn(Condition condition) {
    if (NUMBER.matcher(condition.value()).matches()) {
      return new BigDecimal(condition.value());
    }
    if (!condition.asksForOrder()) {
      return null;
    }
    String digits = ColumnKind.withoutUnit(condition.value());
    BigDecimal withPoint = Numbers.DECIMAL_POINT.exactOrNull(digits);
    BigDecimal withComma = Numbers.DECIMAL_COMMA.exactOrNull(digits);
    if (withPoint != null && withComma != null && digits.contains(",")) {
      throw unclear(condition, "write the number with a decimal point and no thousands mark");
    }
    return withPoint == null ? withComma : withPoint;
  }

  private static InputException unclear(Condition condition, String advice) {
    return new InputException(
        "the value in the condition '"
            + condition.column()
            + condition.operator()
            + condition.value()
            + "' can be read in two ways; "
            + advice);
  }

  /**
   * Whether the row meets all conditions. The reader turns a cell into a time, or throws {@link
   * BadRow}.
   */
  boolean keeps(Cells cells, ToLongBiFunction<Cells, Field> times) {
    for (int i = 0; i < tests.size(); i++) {
      if (!passes(tests.get(i), cells, times)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a condition asks for a number, and its cell is none. */
  boolean lacksANumber(Cells cells) {
    for (Test test : tests) {
      if (test.number != null
          && Double.isNaN(numbers.plain(cells, test.field.index()))
          && numbers.exactOrNull(ColumnKind.withoutUnit(cells.text(test.field.index()))) == null) {
        return true;
      }
    }
    return false;
  }

  Stream<Field> fields() {
    return tests.stream().map(Test::field);
  }

  boolean isEmpty() {
    return tests.isEmpty();
  }

  /**
   * A cell that cannot be compared with the value is unequal to it, and neither lower nor higher.
   */
  private boolean passes(Test test, Cells cells, ToLongBiFunction<Cells, Field> times) {
    Condition condition = test.condition;
    if (test.number != null && missing.isEmpty()) {
      // Rounding keeps the order of numbers, so only two that round alike need their digits.
      double plain = numbers.plain(cells, test.field.index());
      if (plain < test.rounded || plain > test.rounded) {
        return condition.holds(plain < test.rounded ? -1 : 1);
      }
    }
    String text = Blanks.normalize(cells.repeatedText(test.field.index()));
    if (text.equalsIgnoreCase(condition.value())) {
      return condition.holds(0);
    }
    if (Numbers.isMissing(text) || missing.has(text)) {
      return condition.value().isEmpty() ? condition.holds(0) : condition.operator().equals("!=");
    }
    if (test.time != null) {
      return condition.holds(
          Long.compare(times.applyAsLong(cells, test.field), Micros.of(test.time)));
    }
    if (test.number == null) {
      return condition.holds(text.compareToIgnoreCase(condition.value()));
    }
    // Names stay text, so 007 is not equal to 7.
    BigDecimal number =
        !condition.asksForOrder() && LEADING_ZERO.matcher(text).matches()
            ? null
            : numbers.exactOrNull(ColumnKind.withoutUnit(text));
    return number == null
        ? condition.operator().equals("!=")
        : condition.holds(number.compareTo(test.number));
  }
}
