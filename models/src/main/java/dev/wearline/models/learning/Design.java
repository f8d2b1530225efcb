package dev.wearline.models.learning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns that a regression sees: a 1, each number standardised, and an indicator for every
 * category but the most common and for every feature that is sometimes missing.
 */
final class Design {
  private final Examples examples;
  private final Scaling scaling;
  private final List<Term> terms = new ArrayList<>();

  /** A feature's number, or else the indicator of one of its values. */
  private record Term(int feature, boolean isNumber, double value) {}

  Design(Examples examples) {
    this.examples = examples;
    scaling =
        Scaling.of(
            examples.rows().stream().map(Examples.Example::values).toList(),
            examples.features().size());
    for (int i = 0; i < examples.features().size(); i++) {
      int feature = i;
      boolean isNumber = examples.categoriesOf(feature).isEmpty();
      Map<Double, Long> counts =
          examples.rows().stream()
              .map(row -> row.values()[feature])
              .filter(value -> !isNumber || value.isNaN())
              .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
      if (isNumber) {
        terms.add(new Term(feature, true, 0));
      } else {
        counts.entrySet().stream()
            .filter(count -> !count.getKey().isNaN())
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .ifPresent(counts::remove);
      }
      counts.keySet().forEach(value -> terms.add(new Term(feature, false, value)));
    }
  }

  int width() {
    return 1 + terms.size();
  }

  double[] row(double[] values) {
    double[] row = new double[width()];
    row[0] = 1;
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      double value = values[term.feature];
      if (!term.isNumber) {
        row[i + 1] = Double.compare(value, term.value) == 0 ? 1 : 0;
      } else if (!Double.isNaN(value)) {
        row[i + 1] =
            (Vectors.squarable(value) - scaling.means()[term.feature])
                * scaling.factors()[term.feature];
      }
    }
    return row;
  }

  /** Takes the weights of the columns back to the user's units. */
  LogisticModel toModel(double[] weights, Training training) {
    List<LogisticModel.Feature> features =
        IntStream.range(0, examples.features().size()).mapToObj(i -> feature(i, weights)).toList();
    double intercept = weights[0];
    for (int i = 0; i < features.size(); i++) {
      intercept -= features.get(i).coefficient() * scaling.means()[i];
    }
    return new LogisticModel(intercept, features, training);
  }

  private LogisticModel.Feature feature(int index, double[] weights) {
    double coefficient = 0;
    Map<Double, Double> indicated = new HashMap<>();
    for (int i = 0; i < terms.size(); i++) {
      Term term = terms.get(i);
      if (term.feature == index && term.isNumber) {
        coefficient = weights[i + 1] * scaling.factors()[index];
      } else if (term.feature == index) {
        indicated.put(term.value, weights[i + 1]);
      }
    }
    List<String> names = examples.categoriesOf(index);
    double atMean = coefficient * scaling.means()[index];
    double mean =
        atMean
            + examples.rows().stream()
                .mapToDouble(row -> indicated.getOrDefault(row.values()[index], 0.0))
                .average()
                .orElse(0);
    boolean mayBeMissing = indicated.containsKey(Double.NaN);
    return new LogisticModel.Feature(
        examples.features().get(index),
        coefficient,
        IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    new LogisticModel.Category(
                        names.get(i), indicated.getOrDefault((double) i, 0.0)))
            .toList(),
        mean,
        mayBeMissing,
        mayBeMissing ? atMean + indicated.getOrDefault(Double.NaN, 0.0) : mean);
  }
}
