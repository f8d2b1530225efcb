package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Lives that each ran under a condition of their own, as in an accelerated test. */
public final class CovariateLives {
  private static final int ENTRY = 0;
  private static final int LAST_GOOD = 1;
  private static final int AGE = 2;
  private static final int FAILED = 3;
  private static final int COUNT = 4;
  private static final int CONDITION = 5;

  /**
   * Rescaled ages keep this many binary digits, so that a million lives share some thousand ages.
   */
  private static final int KEPT_BITS = 11;

  private final List<Covariate> terms;
  private final List<String> columns;
  private final int[] columnOfTerm;
  private final int width;
  private double[] rows = new double[0];
  private int size;

  /** The failures under one value of a column, with the ages of the first and the last. */
  public record Level(
      double value, double failures, double censored, double firstFailure, double lastFailure) {}

  public CovariateLives(List<Covariate> terms) {
    this.terms = List.copyOf(terms);
    columns = Covariate.columnsOf(terms);
    columnOfTerm = terms.stream().map(Covariate::column).mapToInt(columns::indexOf).toArray();
    width = CONDITION + columns.size();
  }

  public List<Covariate> terms() {
    return terms;
  }

  public List<String> columns() {
    return columns;
  }

  /** The last good age equals the age, unless the life failed within an interval. */
  public void add(
      double entry,
      double lastGood,
      double age,
      boolean failed,
      double count,
      List<Double> condition) {
    if (!(entry >= 0
        && entry <= lastGood
        && lastGood <= age
        && Double.isFinite(age)
        && count >= 0)) {
      throw new IllegalArgumentException(
          "a life needs 0 <= entry <= lastGood <= age and a count of at least 0, not "
              + List.of(entry, lastGood, age, count));
    }
    termsAt(condition);
    if (count == 0 || age == 0) {
      return;
    }
    int at = Math.multiplyExact(size++, width);
    if (at == rows.length) {
      rows = Arrays.copyOf(rows, Math.multiplyExact(size + size / 2, width));
    }
    System.arraycopy(
        new double[] {entry, failed ? lastGood : age, age, failed ? 1 : 0, count},
        0,
        rows,
        at,
        CONDITION);
    for (int i = 0; i < columns.size(); i++) {
      rows[at + CONDITION + i] = condition.get(i);
    }
  }

  /** The mean of a column over the lives. */
  public double mean(int column) {
    return mean(row -> value(row, column));
  }

  public double highestAge() {
    return IntStream.range(0, size).mapToDouble(row -> rows[row * width + AGE]).max().orElse(0);
  }

  /** The lowest and the highest value of a column. */
  public Interval range(int column) {
    DoubleSummaryStatistics values =
        IntStream.range(0, size).mapToDouble(row -> value(row, column)).summaryStatistics();
    return size == 0 ? Interval.UNKNOWN : new Interval(values.getMin(), values.getMax());
  }

  /** Throws {@link IllegalArgumentException} if a term has no value under the condition. */
  double[] termsAt(List<Double> condition) {
    double[] values = new double[terms.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = terms.get(i).of(condition.get(columnOfTerm[i]));
      if (Double.isNaN(values[i])) {
        throw new IllegalArgumentException(
            terms.get(i).term() + " has no value at " + condition.get(columnOfTerm[i]));
      }
    }
    return values;
  }

  int size() {
    return size;
  }

  double value(int row, int column) {
    return rows[row * width + CONDITION + column];
  }

  double term(int row, int term) {
    return terms.get(term).of(value(row, columnOfTerm[term]));
  }

  double failed(int row) {
    return rows[row * width + FAILED];
  }

  int columnOf(int term) {
    return columnOfTerm[term];
  }

  double mean(IntToDoubleFunction ofRow) {
    double sum = 0;
    double count = 0;
    for (int row = 0; row < size; row++) {
      sum += rows[row * width + COUNT] * ofRow.applyAsDouble(row);
      count += rows[row * width + COUNT];
    }
    return sum / count;
  }

  /** The terms of the likelihood, with this many covariates for each row. */
  LogAges logAges(int covariates, IntFunction<double[]> ofRow) {
    LogAges all = new LogAges(covariates);
    for (int row = 0; row < size; row++) {
      int at = row * width;
      double[] own = ofRow.apply(row);
      double count = rows[at + COUNT];
      boolean isExact = rows[at + LAST_GOOD] == rows[at + AGE];
      all.add(rows[at + ENTRY], -count, 0, own);
      all.add(rows[at + LAST_GOOD], count, isExact ? count * rows[at + FAILED] : 0, own);
      if (!isExact) {
        all.addInterval(rows[at + LAST_GOOD], rows[at + AGE], count, own);
      }
    }
    return all;
  }

  /** The lives, with each one's ages times its factor. */
  LifeTable rescaled(IntToDoubleFunction factorOfRow) {
    LifeTable table = new LifeTable();
    for (int row = 0; row < size; row++) {
      int at = row * width;
      double factor = factorOfRow.applyAsDouble(row);
      double entry = shortened(factor * rows[at + ENTRY]);
      double age = shortened(factor * rows[at + AGE]);
      if (rows[at + FAILED] == 0) {
        table.addWeighted(entry, age, false, rows[at + COUNT]);
      } else {
        table.addWeightedInterval(
            entry, shortened(factor * rows[at + LAST_GOOD]), age, rows[at + COUNT]);
      }
    }
    return table;
  }

  /**
   * A level for each of a column's values, or for so many even parts of its range if it has more.
   */
  List<Level> levels(int column, int most, IntToDoubleFunction factorOfRow) {
    Interval range = range(column);
    boolean hasFew =
        IntStream.range(0, size)
                .mapToDouble(row -> value(row, column))
                .distinct()
                .limit(most + 1L)
                .count()
            <= most;
    double step = (range.high() - range.low()) / (most - 1);
    SortedMap<Double, Level> levels = new TreeMap<>();
    for (int row = 0; row < size; row++) {
      int at = row * width;
      double value =
          hasFew
              ? value(row, column)
              : range.low() + step * Math.rint((value(row, column) - range.low()) / step);
      double age = rows[at + AGE] * factorOfRow.applyAsDouble(row);
      Level own =
          rows[at + FAILED] == 0
              ? new Level(
                  value, 0, rows[at + COUNT], Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY)
              : new Level(value, rows[at + COUNT], 0, age, age);
      levels.merge(
          value,
          own,
          (one, other) ->
              new Level(
                  value,
                  one.failures + other.failures,
                  one.censored + other.censored,
                  Math.min(one.firstFailure, other.firstFailure),
                  Math.max(one.lastFailure, other.lastFailure)));
    }
    return List.copyOf(levels.values());
  }

  private static double shortened(double age) {
    int dropped = 52 - KEPT_BITS;
    return Double.longBitsToDouble(
        (Double.doubleToRawLongBits(Math.min(1e300, age)) + (1L << (dropped - 1)))
            >>> dropped
            << dropped);
  }
}
