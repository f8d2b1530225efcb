package dev.wearline.models.learning;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sample of labelled rows, with their features in bins. */
final class RiskTable {
  /** A category's rate is drawn to the fleet's as if by this many more failures. */
  private static final double PRIOR_FAILURES = 5;

  /** A category with fewer assets would only tell those apart. */
  private static final int FEWEST_ASSETS = 10;

  final List<Case> cases;
  final double[] weights;

  /** Each feature's median among the rows that do not fail. */
  final float[] typical;

  final float[] ifMissing;
  private final int[] categories;
  private final List<Bins> numbers;

  /**
   * A labelled row.
   *
   * @param asset a number for its asset
   * @param group a number that the rows share which are held out together
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Case(float[] features, boolean fails, int asset, int group, double hour) {}

  /** The categories are the number of values of each feature, or -1 for a number. */
  RiskTable(List<Case> cases, double[] weights, int[] categories) {
    this.cases = cases;
    this.weights = weights;
    this.categories = categories;
    typical = new float[categories.length];
    ifMissing = new float[categories.length];
    numbers = IntStream.range(0, categories.length).parallel().mapToObj(this::settle).toList();
  }

  /** A feature that training never missed counts as typical where it is missing later. */
  private Bins settle(int feature) {
    int stride = 1 + cases.size() / 5000;
    double[] some =
        IntStream.iterate(0, row -> row < cases.size(), row -> row + stride)
            .mapToObj(cases::get)
            .filter(each -> !each.fails && !Float.isNaN(each.features[feature]))
            .mapToDouble(each -> each.features[feature])
            .sorted()
            .toArray();
    typical[feature] = some.length == 0 ? 0 : (float) some[some.length / 2];
    boolean hasGaps = cases.stream().anyMatch(each -> Float.isNaN(each.features[feature]));
    ifMissing[feature] = hasGaps ? -Float.MAX_VALUE : typical[feature];
    return binned(feature, new float[0]);
  }

  float[] edgesOf(int feature) {
    return numbers.get(feature).edges;
  }

  private Bins binned(int feature, float[] rates) {
    float[] values = new float[cases.size()];
    for (int row = 0; row < values.length; row++) {
      values[row] = Forest.encoded(cases.get(row).features[feature], ifMissing[feature], rates);
    }
    return new Bins(values, row -> cases.get(row).fails);
  }

  /** The bins of all features, with categories in the order of their rates. */
  List<Bins> columns(float[][] rates) {
    return IntStream.range(0, rates.length)
        .mapToObj(i -> rates[i].length == 0 ? numbers.get(i) : binned(i, rates[i]))
        .toList();
  }

  /**
   * For each feature that is a category, the share of its values' rows that fail, among some rows.
   */
  float[][] rates(int[] rows, double rowsOfAFailure) {
    return IntStream.range(0, categories.length)
        .mapToObj(i -> categories[i] < 0 ? new float[0] : ratesOf(i, rows, rowsOfAFailure))
        .toArray(float[][]::new);
  }

  private float[] ratesOf(int feature, int[] rows, double rowsOfAFailure) {
    int unknown = categories[feature];
    double[] all = new double[unknown + 1];
    double[] failing = new double[unknown + 1];
    List<BitSet> assets = Stream.generate(BitSet::new).limit(unknown + 1L).toList();
    for (int row : rows) {
      Case each = cases.get(row);
      int category = each.features[feature] >= 0 ? (int) each.features[feature] : unknown;
      all[category] += weights[row];
      failing[category] += each.fails ? weights[row] : 0;
      assets.get(category).set(each.asset);
    }
    double usual = Arrays.stream(failing).sum() / Arrays.stream(all).sum();
    double prior = PRIOR_FAILURES * rowsOfAFailure;
    float[] rates = new float[unknown + 1];
    for (int i = 0; i <= unknown; i++) {
      boolean isTold = i < unknown && usual > 0 && assets.get(i).cardinality() >= FEWEST_ASSETS;
      rates[i] = (float) (isTold ? (failing[i] + prior) / (all[i] + prior / usual) : usual);
    }
    return rates;
  }

  /** The weight of the rows that fail, among some. */
  double failing(int[] rows) {
    return Arrays.stream(rows)
        .filter(row -> cases.get(row).fails)
        .mapToDouble(row -> weights[row])
        .sum();
  }

  int[] rows(Predicate<Case> test) {
    return IntStream.range(0, cases.size()).filter(row -> test.test(cases.get(row))).toArray();
  }
}
