package dev.wearline.transforms.decode;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ways in which a source writes numbers. */
enum Numbers {
  /** 1,234.5 */
  DECIMAL_POINT('.'),
  /** 1.234,5 */
  DECIMAL_COMMA(','),
  /**
   * The style is not known yet, so a number is taken only if both styles give it the same value.
   */
  EITHER('\n');

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "?");
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", "\\.");
  private static final Pattern NOT_PART_OF_VALUE = Pattern.compile("[^-+.\\deE]");
  private static final int LONGEST = 400;
  private static final char MINUS_SIGN = 0x2212;

  private final char decimalMark;

  Numbers(char decimalMark) {
    this.decimalMark = decimalMark;
  }

  /** Judges the style by the columns that will be read as numbers, and failing that by all. */
  static Numbers of(Sample sample, List<Field> fields, ReadOptions options) {
    if (options.decimalMark().isPresent()) {
      return options.decimalMark().get() == ',' ? DECIMAL_COMMA : DECIMAL_POINT;
    }
    List<String> values = valuesOf(sample, fields).toList();
    long lean = leanToPoint(values.stream());
    if (lean == 0 && sample.delimiter() != ',') {
      lean = leanToPoint(sample.rows().stream().flatMap(List::stream));
    }
    if (lean != 0 || sample.delimiter() == ',') {
      return lean < 0 ? DECIMAL_COMMA : DECIMAL_POINT;
    }
    // A semicolon is the delimiter of those who write decimal commas, so there a point is in doubt.
    for (String value : values) {
      if (isAmbiguous(value)) {
        if (sample.delimiter() != ';' && value.contains(".")) {
          return DECIMAL_POINT;
        }
        throw new InputException("in " + sample.source() + ", '" + value + "' " + ambiguity());
      }
    }
    return sample.delimiter() == ';' ? EITHER : DECIMAL_POINT;
  }

  /**
   * A note on each column whose marks count as thousands only because another column has a decimal
   * mark that is unusual for the delimiter. One stray value there could make it a thousand times
   * too large.
   */
  static List<String> doubts(Sample sample, List<Field> fields, ReadOptions options) {
    long lean = leanToPoint(valuesOf(sample, fields));
    if (options.decimalMark().isPresent()
        || lean == 0
        || (lean < 0) == (sample.delimiter() == ';')) {
      return List.of();
    }
    String mark = lean < 0 ? "point" : "comma";
    return fields.stream()
        .filter(field -> leanToPoint(valuesOf(sample, List.of(field))) * lean <= 0)
        .flatMap(
            field ->
                valuesOf(sample, List.of(field))
                    .filter(value -> isAmbiguous(value) && value.contains(lean < 0 ? "." : ","))
                    .limit(1)
                    .map(
                        value ->
                            "in column %s, the %s in text like '%s' is taken to mark thousands, as another column suggests; if it marks decimals, pass --decimal=%s"
                                .formatted(field.name(), mark, value, mark)))
        .toList();
  }

  private static Stream<String> valuesOf(Sample sample, List<Field> fields) {
    return fields.stream()
        .flatMap(field -> sample.present(field.index()).stream())
        .map(ColumnKind::withoutUnit);
  }

  static boolean isMissing(String text) {
    return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  static boolean isNumberInSomeStyle(String text) {
    return DECIMAL_POINT.fits(text) || DECIMAL_COMMA.fits(text);
  }

  /** The value with a decimal point if it can be read so, else with a decimal comma, else NaN. */
  static double valueInSomeStyle(String text) {
    BigDecimal value = (DECIMAL_POINT.fits(text) ? DECIMAL_POINT : DECIMAL_COMMA).exactOrNull(text);
    return value == null ? Double.NaN : value.doubleValue();
  }

  /** Null if the text is no number in this style. */
  @Nullable BigDecimal exactOrNull(String text) {
    try {
      return new BigDecimal(normalized(text, new Field("", 0)));
    } catch (BadRow | NumberFormatException noNumber) {
      return null;
    }
  }

  /** The cell's value if it is plainly a number, and NaN if its text must be read. */
  double plain(Cells cells, int column) {
    return cells.plainNumber(column, decimalMark);
  }

  void plain(Cells cells, int[] columns, double[] values) {
    cells.plainNumbers(columns, decimalMark, values);
  }

  /** The cell's value, which is finite, or NaN if it is missing. */
  double read(Cells cells, Field field) {
    double plain = plain(cells, field.index());
    if (!Double.isNaN(plain)) {
      return plain;
    }
    String text = cells.text(field.index());
    return isMissing(text) ? Double.NaN : parse(text, field);
  }

  /** Reads a text that is not missing, or throws {@link BadRow}. */
  double parse(String text, Field field) {
    double value = JavaDoubleParser.parseDouble(normalized(text, field));
    if (Double.isInfinite(value)) {
      throw new BadRow(field.name(), text, "is too large");
    }
    return value;
  }

  /** A value that is missing or at least 0. */
  double readAge(Cells cells, Field field) {
    double age = read(cells, field);
    if (age < 0) {
      throw new BadRow(field.name(), cells.text(field.index()), "is negative");
    }
    return age;
  }

  /** A whole number, exact even where a double is not. */
  long readWhole(Cells cells, Field field) {
    double plain = plain(cells, field.index());
    if (plain == Math.rint(plain)) {
      return (long) plain;
    }
    String text = cells.text(field.index());
    try {
      return new BigDecimal(normalized(text, field)).longValueExact();
    } catch (ArithmeticException | NumberFormatException e) {
      throw new BadRow(field.name(), text, "is not a whole number");
    }
  }

  String withDecimalPoint(String text) {
    boolean converts =
        this != DECIMAL_POINT
            && (text.contains(",") || text.contains("."))
            && DECIMAL_COMMA.fits(text)
            && !(this == EITHER && isAmbiguous(text));
    return converts ? normalized(text, new Field("", 0)) : text;
  }

  private String normalized(String text, Field field) {
    if (this == EITHER) {
      if (isAmbiguous(text)) {
        throw new BadRow(field.name(), text, ambiguity());
      }
      return (DECIMAL_COMMA.fits(text) ? DECIMAL_COMMA : DECIMAL_POINT).normalized(text, field);
    }
    if (!fits(text)) {
      String hint =
          isNumberInSomeStyle(text)
              ? " with the decimal mark '" + decimalMark + "'; see --decimal"
              : "";
      throw new BadRow(field.name(), text, Flaw.NO_NUMBER + hint);
    }
    String signed = text.replace(MINUS_SIGN, '-');
    String pointed = this == DECIMAL_COMMA ? signed.replace(".", "").replace(',', '.') : signed;
    return NOT_PART_OF_VALUE.matcher(pointed).replaceAll("");
  }

  private boolean fits(String text) {
    if (text.length() >= LONGEST) {
      return false;
    }
    // Planning asks this of every cell of a sample, and nearly all are digits with one point.
    int point = text.indexOf('.');
    int start = text.startsWith("-") ? 1 : 0;
    if (point < 0 && areDigits(text, start, text.length())) {
      return true;
    }
    boolean hasPlainPoint =
        areDigits(text, start, point) && areDigits(text, point + 1, text.length());
    boolean mayMarkThousands = text.length() - point == 4;
    if (hasPlainPoint && !mayMarkThousands) {
      return this != DECIMAL_COMMA;
    }
    return this == DECIMAL_COMMA
        ? WITH_COMMA.matcher(text).matches()
        : (hasPlainPoint || WITH_POINT.matcher(text).matches());
  }

  private static boolean areDigits(String text, int start, int end) {
    for (int i = start; i < end; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return start < end;
  }

  private static boolean isAmbiguous(String text) {
    return (text.contains(".") || text.contains(","))
        && DECIMAL_POINT.fits(text)
        && DECIMAL_COMMA.fits(text);
  }

  private static String ambiguity() {
    return "may have a decimal mark or a thousands mark; pass --decimal=point or --decimal=comma";
  }

  private static long leanToPoint(Stream<String> values) {
    return values
        .filter(text -> text.contains(".") || text.contains(","))
        .mapToInt(text -> Boolean.compare(DECIMAL_POINT.fits(text), DECIMAL_COMMA.fits(text)))
        .sum();
  }

  private static Pattern pattern(String decimal, String thousands) {
    String whole = "(\\d+|[1-9]\\d{0,2}([" + thousands + "'\\p{Zs}\\x{2019}]\\d{3})+)";
    return Pattern.compile(
        "[-+\\x{2212}]?(" + whole + "(" + decimal + "\\d*)?|" + decimal + "\\d+)([eE][-+]?\\d+)?");
  }
}
