package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Fits gradient-boosted trees to the log loss of some rows, and follows their loss on the others.
 * Each tree sees half of the assets and a few of the features, since an asset's rows are much
 * alike.
 */
final class Boosting {
  static final int MOST_TREES = 250;

  /** More boosting fits other assets better, but a later time worse. */
  private static final double RATE = 0.03;

  /** The penalty on a leaf is the number of failing rows over this, and at least 1. */
  private static final double ROWS_FOR_A_PENALTY = 150;

  /** A row takes part in a tree with a chance of this many times its gradient. */
  private static final double CHANCE_OF_GRADIENT = 8;

  /** For each number of trees from 0, the loss of the rows that were held out. */
  final double[] losses;

  final double[] gainByFeature;
  final Forest forest;
  private final RiskTable table;
  private final SplittableRandom random;
  private final boolean[] fails;
  private final int[] groups;
  private final double[] logOdds;

  /**
   * What to fit.
   *
   * @param features those that the trees may use
   * @param rowsOfAFailure how many failing rows a failure has, on average
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Task(RiskTable table, int[] features, double rowsOfAFailure, long seed) {}

  Boosting(Task task, int[] learned, int[] heldOut, int count) {
    table = task.table;
    random = new SplittableRandom(task.seed);
    fails = new boolean[table.cases.size()];
    IntStream.range(0, fails.length).forEach(row -> fails[row] = table.cases.get(row).fails());
    groups = table.cases.stream().mapToInt(RiskTable.Case::group).toArray();
    double failing = table.failing(learned);
    double all = Arrays.stream(learned).mapToDouble(row -> table.weights[row]).sum();
    double intercept = StrictMath.log((failing + 0.5) / (all - failing + 0.5));
    logOdds = new double[fails.length];
    Arrays.fill(logOdds, intercept);
    float[][] rates = table.rates(learned, task.rowsOfAFailure);
    List<Bins> columns = table.columns(rates);
    int[] varying =
        Arrays.stream(task.features).filter(i -> columns.get(i).edges.length > 0).toArray();
    // Weights are scaled so that a failing row of the sample has about 1.
    long sampled = Arrays.stream(learned).filter(row -> fails[row]).count();
    double scale = failing > 0 ? sampled / failing : 1;
    TreeGrower grower = new TreeGrower(columns, Math.max(1, sampled / ROWS_FOR_A_PENALTY));
    gainByFeature = new double[columns.size()];
    losses = new double[count + 1];
    losses[0] = lossOf(heldOut);
    List<Tree> trees = new ArrayList<>();
    while (trees.size() < count) {
      offer(learned, scale, grower);
      Tree tree = grower.grow(() -> someOf(varying), RATE, gainByFeature);
      for (int row = 0; row < logOdds.length; row++) {
        logOdds[row] += tree.leaves()[grower.leafOf(row)];
      }
      trees.add(tree);
      losses[trees.size()] = lossOf(heldOut);
    }
    forest = new Forest(intercept, 1, table.ifMissing, rates, trees);
  }

  private void offer(int[] rows, double scale, TreeGrower grower) {
    int group = -1;
    boolean takesPart = false;
    for (int row : rows) {
      takesPart = groups[row] == group ? takesPart : random.nextBoolean();
      group = groups[row];
      if (takesPart) {
        double p = LogisticModel.sigmoid(logOdds[row]);
        double weight = scale * table.weights[row];
        double gradient = weight * (fails[row] ? p - 1 : p);
        double chance = Math.min(1, CHANCE_OF_GRADIENT * Math.abs(gradient));
        if (random.nextDouble() < chance) {
          grower.add(row, gradient / chance, weight * p * (1 - p) / chance);
        }
      }
    }
  }

  private int[] someOf(int[] features) {
    int count = Math.min(features.length, (int) Math.ceil(Math.sqrt(features.length)));
    for (int i = 0; i < count; i++) {
      int other = i + random.nextInt(features.length - i);
      int drawn = features[other];
      features[other] = features[i];
      features[i] = drawn;
    }
    return Arrays.copyOf(features, count);
  }

  private double lossOf(int[] rows) {
    double loss = 0;
    for (int row : rows) {
      loss += table.weights[row] * LogisticModel.loss(logOdds[row], fails[row]);
    }
    return loss;
  }
}
