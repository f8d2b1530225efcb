package dev.wearline.models.learning;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits a logistic regression to all rows, and scores the method on rows that a fit has not seen.
 *
 * @param l2 the penalty on the weights of the standardised features, against the summed log loss
 * @param failureWeight how many other rows a failure counts for; {@link #BALANCED} evens them out
 */
public record LogisticTrainer(double l2, double failureWeight, long seed) {
  public static final double USUAL_L2 = 0.1;
  public static final double BALANCED = Double.POSITIVE_INFINITY;

  /** With more failures than this, one fold measures well enough. */
  private static final int FEW_FAILURES = 5000;

  private static final Training UNJUDGED = new Training(Map.of(), "", Map.of(), List.of());

  public LogisticTrainer {
    if (!(l2 >= 0 && Double.isFinite(l2))) {
      throw new IllegalArgumentException("l2 is " + l2 + ", but must be at least 0");
    }
    if (!(failureWeight > 0)) {
      throw new IllegalArgumentException(
          "classWeight is " + failureWeight + ", but must be above 0");
    }
  }

  private record Scored(double logOdds, boolean failed) {}

  public LogisticModel train(Examples examples, Map<String, String> roles) {
    return train(examples, new Weights(1, 1), roles);
  }

  /** How many rows each row of a sample stands for, by its label. */
  public record Weights(double ofFailure, double ofOther) {
    double of(boolean failed) {
      return failed ? ofFailure : ofOther;
    }
  }

  public LogisticModel train(Examples examples, Weights weights, Map<String, String> roles) {
    long failures = examples.failures();
    long others = examples.rows().size() - failures;
    if (failures < 2 || others < 2) {
      throw new IllegalArgumentException(
          "training needs at least 2 rows labelled 1 and 2 labelled 0, but has "
              + failures
              + " and "
              + others);
    }
    LogisticFit fit = fit(examples, weights);
    if (l2 == 0 && !fit.isSettled()) {
      LogisticModel penalised =
          new LogisticTrainer(USUAL_L2, failureWeight, seed).train(examples, weights, roles);
      return new LogisticModel(
          penalised.intercept(),
          penalised.features(),
          penalised
              .training()
              .withWarning(
                  "the features separate the labels, so without a penalty the coefficients have no end; l2 is "
                      + USUAL_L2
                      + " instead"));
    }
    // With a label on one asset only, the fit that holds it out would never have seen that label.
    boolean byAsset =
        spansAssets(examples.rows().stream().filter(Examples.Example::failed))
            && spansAssets(examples.rows().stream().filter(row -> !row.failed()));
    int[] folds = folds(examples.rows(), byAsset);
    int foldsUsed =
        Math.min(failures, others) > FEW_FAILURES
            ? 1
            : Arrays.stream(folds).max().orElseThrow() + 1;
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("rows", (double) examples.rows().size());
    figures.put("failures", (double) failures);
    addScores(
        IntStream.range(0, foldsUsed)
            .parallel()
            .boxed()
            .flatMap(fold -> heldOut(examples, weights, folds, fold))
            .toList(),
        weights,
        figures);
    addFit(score(fit, examples.rows()).toList(), weights, figures);
    figures.put("l2", l2);
    figures.put("class_weight", weight(examples, weights));
    String method =
        foldsUsed == 1 ? "one part in five held out" : foldsUsed + "-fold cross-validation";
    Training training =
        new Training(
            roles, method + (byAsset ? ", split by asset" : ""), figures, Leaks.warnings(examples));
    return fit.toModel(
        byAsset || !spansAssets(examples.rows().stream())
            ? training
            : training.withWarning(
                "one label occurs on one asset only, so rows are held out and not assets; the scores may flatter"));
  }

  private LogisticFit fit(Examples examples, Weights weights) {
    return new LogisticFit(
        examples,
        l2 / weights.ofOther,
        weight(examples, weights) * weights.ofFailure / weights.ofOther);
  }

  private double weight(Examples examples, Weights weights) {
    long failures = examples.failures();
    return failureWeight == BALANCED
        ? weights.ofOther
            * (double) Math.max(1, examples.rows().size() - failures)
            / (weights.ofFailure * (double) Math.max(1, failures))
        : failureWeight;
  }

  private int[] folds(List<Examples.Example> rows, boolean byAsset) {
    return byAsset
        ? Folds.byAsset(rows, Examples.Example::asset, Examples.Example::failed, seed)
        : Folds.deal(rows.stream().map(Examples.Example::failed).toList(), seed);
  }

  private static boolean spansAssets(Stream<Examples.Example> rows) {
    return rows.map(Examples.Example::asset).distinct().limit(2).count() > 1;
  }

  private Stream<Scored> heldOut(Examples examples, Weights weights, int[] folds, int fold) {
    Map<Boolean, List<Examples.Example>> parts =
        IntStream.range(0, folds.length)
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> folds[i] == fold,
                    Collectors.mapping(examples.rows()::get, Collectors.toList())));
    return score(
        fit(examples.with(parts.getOrDefault(false, List.of())), weights),
        parts.getOrDefault(true, List.of()));
  }

  private static Stream<Scored> score(LogisticFit fit, List<Examples.Example> rows) {
    LogisticModel model = fit.toModel(UNJUDGED);
    return rows.stream().map(row -> new Scored(model.logOdds(row.values()), row.failed()));
  }

  private static void addFit(List<Scored> rows, Weights weights, Map<String, Double> figures) {
    figures.put("training_log_likelihood", -lossOf(rows, weights));
    figures.put(
        "training_accuracy",
        weigh(rows, weights, row -> row.failed == (row.logOdds > 0))
            / weigh(rows, weights, row -> true));
  }

  private static double weigh(List<Scored> rows, Weights weights, Predicate<Scored> test) {
    return rows.stream().filter(test).mapToDouble(row -> weights.of(row.failed)).sum();
  }

  private static double lossOf(List<Scored> rows, Weights weights) {
    return rows.stream()
        .mapToDouble(row -> weights.of(row.failed) * LogisticModel.loss(row.logOdds, row.failed))
        .sum();
  }

  private static void addScores(List<Scored> rows, Weights weights, Map<String, Double> figures) {
    double found = weigh(rows, weights, row -> row.failed && row.logOdds > 0);
    double all = weigh(rows, weights, row -> true);
    figures.put("accuracy", weigh(rows, weights, row -> row.failed == (row.logOdds > 0)) / all);
    figures.put("precision", found / weigh(rows, weights, row -> row.logOdds > 0));
    figures.put("recall", found / weigh(rows, weights, Scored::failed));
    figures.put(
        "auc",
        Ranking.auc(
            rows.stream().filter(Scored::failed).mapToDouble(Scored::logOdds).toArray(),
            rows.stream().filter(row -> !row.failed).mapToDouble(Scored::logOdds).toArray()));
    figures.put("log_loss", lossOf(rows, weights) / all);
  }
}
