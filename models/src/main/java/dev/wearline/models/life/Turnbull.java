package dev.wearline.models.life;

import dev.wearline.models.statistics.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Turnbull's estimate of survival, for failures that are known only to lie in intervals. It takes
 * exact failures and late entry too.
 *
 * <p>Survival can fall only at certain ages, each by a cumulative hazard x. The log-likelihood is
 * the sum over the failures of ln(1 - exp(-X)), where X is the sum of x within the failure's
 * interval, less the sum of x times the lives known to have passed that age. It is concave. Steps
 * of expectation maximisation alternate with those of the iterative convex minorant (Wellner and
 * Zhan, 1997), since the first alone take too long to bring an x to 0.
 */
final class Turnbull {
  private static final int MOST_ROUNDS = 5000;
  private static final double SETTLED = 1e-8;

  private final SortedLives sample;
  private final List<Span> spans = new ArrayList<>();

  /**
   * The ages at which survival can fall. No life is known to have passed the last, if it is beyond
   * {@link #size}.
   */
  private final double[] ages;

  private final double[] passed;
  private final int size;

  /** Failures at any of the ages with an index from the first up to, and without, the end. */
  private record Span(int first, int end, double count) {}

  Turnbull(SortedLives sample) {
    this.sample = sample;
    DoubleStream.Builder support = DoubleStream.builder();
    DoubleStream.Builder survivors = DoubleStream.builder();
    findSupport(support, survivors);
    ages = support.build().toArray();
    passed = survivors.build().toArray();
    size = (int) Arrays.stream(passed).filter(lives -> lives > 0).count();
    for (int i = 0; i < sample.failureAges.length; i++) {
      spans.add(
          new Span(
              countUpTo(Math.nextDown(sample.failureAges[i])),
              countUpTo(sample.failureAges[i]),
              sample.failureCounts[i]));
    }
    sample.intervals.forEach(
        lives ->
            spans.add(new Span(countUpTo(lives.low()), countUpTo(lives.high()), lives.count())));
    spans.removeIf(span -> span.first == span.end);
  }

  /** A step for each age at which lives were seen; none if the search does not settle. */
  List<KaplanMeier.Step> steps(double confidence) {
    double[] hazards = solve().orElse(null);
    if (hazards == null) {
      return List.of();
    }
    double[] failures = expectedFailures(hazards);
    double[] waiting = new double[ages.length + 1];
    spans.forEach(span -> waiting[span.first] += span.count);
    List<SortedLives.Watched> watched = new ArrayList<>();
    double known = Arrays.stream(sample.steps.counts).sum();
    double unplaced = 0;
    int step = 0;
    for (double age : seenAges()) {
      int index = Arrays.binarySearch(ages, age);
      for (; step < sample.steps.ages.length && sample.steps.ages[step] < age; step++) {
        known -= sample.steps.counts[step];
      }
      if (index < 0) {
        watched.add(new SortedLives.Watched(age, Math.max(Double.MIN_NORMAL, known + unplaced), 0));
      } else {
        double rest = unplaced + waiting[index] - failures[index];
        unplaced = index < size ? Math.max(0, rest) : 0;
        watched.add(
            new SortedLives.Watched(
                age, passed[index] + unplaced + failures[index], failures[index]));
      }
    }
    // Greenwood's bounds hold only if each failure has one place.
    boolean isGrouped = spans.stream().allMatch(span -> span.end == span.first + 1);
    return KaplanMeier.multiply(watched, confidence).stream()
        .map(
            each ->
                isGrouped
                    ? each
                    : new KaplanMeier.Step(
                        each.age(),
                        each.atRisk(),
                        each.failures(),
                        each.survival(),
                        Interval.UNKNOWN))
        .toList();
  }

  private NavigableSet<Double> seenAges() {
    NavigableSet<Double> seen = new TreeSet<>();
    IntStream.range(0, sample.steps.ages.length)
        .filter(i -> sample.steps.counts[i] > 0)
        .forEach(i -> seen.add(sample.steps.ages[i]));
    Arrays.stream(ages).forEach(seen::add);
    Arrays.stream(sample.failureAges).forEach(seen::add);
    sample.intervals.forEach(lives -> seen.add(lives.high()));
    return seen;
  }

  /**
   * Survival falls only at an exact failure, or at the first end of an interval or entry of a life
   * after some life was last seen running. It falls to 0 where none is known to have passed.
   */
  private void findSupport(DoubleStream.Builder support, DoubleStream.Builder survivors) {
    // Each age has its exits less entries, exact failures, and the intervals that start and end
    // there.
    SortedMap<Double, double[]> events = new TreeMap<>();
    DoubleFunction<double[]> at = age -> events.computeIfAbsent(age, unused -> new double[4]);
    IntStream.range(0, sample.steps.ages.length)
        .forEach(i -> at.apply(sample.steps.ages[i])[0] += sample.steps.counts[i]);
    IntStream.range(0, sample.failureAges.length)
        .forEach(i -> at.apply(sample.failureAges[i])[1] += sample.failureCounts[i]);
    for (SortedLives.Between lives : sample.intervals) {
      at.apply(lives.low())[2]++;
      at.apply(lives.high())[3]++;
    }
    double known = Arrays.stream(sample.steps.counts).sum();
    double nothing = 1e-12 * (sample.failures + sample.censored);
    double open = 0;
    boolean hasLeft = false;
    for (Map.Entry<Double, double[]> event : events.entrySet()) {
      double[] here = event.getValue();
      if (here[1] > 0 || (hasLeft && open > 0 && (here[3] > 0 || here[0] < 0))) {
        support.add(event.getKey());
        survivors.add(known - here[1] > nothing ? known - here[1] : 0);
        if (known - here[1] <= nothing) {
          return;
        }
        hasLeft = false;
      }
      hasLeft |= here[0] > 0 || here[2] > 0;
      open += here[2] - here[3];
      known -= here[0];
    }
  }

  private int countUpTo(double age) {
    int found = Arrays.binarySearch(ages, age);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The cumulative hazard before each age, and after the last that has survivors. */
  private Optional<double[]> solve() {
    double[] hazards =
        IntStream.rangeClosed(0, size).mapToDouble(i -> (double) i / Math.max(1, size)).toArray();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] now = hazards;
      double[] pull = covering(span -> span.count / Math.expm1(within(span, now)));
      if (IntStream.range(0, size)
          .allMatch(
              i -> {
                double slope = pull[i] / passed[i] - 1;
                return slope < 100 * SETTLED
                    && Math.abs(slope) * (now[i + 1] - now[i]) < SETTLED * now[size];
              })) {
        return Optional.of(hazards);
      }
      double[] counts = covering(Span::count);
      double[] next = new double[size + 1];
      for (int i = 0; i < size; i++) {
        next[i + 1] =
            next[i] + (now[i + 1] - now[i]) * (pull[i] + counts[i]) / (passed[i] + counts[i]);
      }
      hazards = minorantStep(next);
    }
    return Optional.empty();
  }

  /** A Newton step with the Hessian's diagonal, kept rising, and shortened until it gains. */
  private double[] minorantStep(double[] hazards) {
    double[] slopes = new double[size + 1];
    double[] bends = new double[size + 1];
    for (int i = 0; i < size; i++) {
      slopes[i + 1] -= passed[i];
      slopes[i] += passed[i];
    }
    for (Span span : spans) {
      if (span.end <= size) {
        double inverse = 1 / Math.expm1(within(span, hazards));
        slopes[span.end] += span.count * inverse;
        slopes[span.first] -= span.count * inverse;
        bends[span.end] += span.count * inverse * (1 + inverse);
        bends[span.first] += span.count * inverse * (1 + inverse);
      }
    }
    Arrays.setAll(bends, i -> Math.max(bends[i], 1e-3 * Math.abs(slopes[i]) + 1e-12));
    double[] target = rising(i -> hazards[i] + slopes[i] / bends[i], bends);
    double before = logLikelihood(hazards);
    for (double stride = 1; stride > 1e-6; stride /= 2) {
      double part = stride;
      double[] tried =
          IntStream.rangeClosed(0, size)
              .mapToDouble(i -> (1 - part) * hazards[i] + part * target[i])
              .toArray();
      if (logLikelihood(tried) >= before) {
        return tried;
      }
    }
    return hazards;
  }

  /** The closest values that rise from 0, by pooling adjacent violators. */
  private double[] rising(IntToDoubleFunction values, double[] weights) {
    double[] sums = new double[size + 1];
    double[] totals = new double[size + 1];
    int[] ends = new int[size + 1];
    int pools = 0;
    for (int i = 1; i <= size; i++) {
      pools++;
      sums[pools] = weights[i] * values.applyAsDouble(i);
      totals[pools] = weights[i];
      for (;
          pools > 1 && sums[pools - 1] / totals[pools - 1] > sums[pools] / totals[pools];
          pools--) {
        sums[pools - 1] += sums[pools];
        totals[pools - 1] += totals[pools];
      }
      ends[pools] = i;
    }
    double[] pooled = new double[size + 1];
    for (int pool = 1; pool <= pools; pool++) {
      Arrays.fill(
          pooled, ends[pool - 1] + 1, ends[pool] + 1, Math.max(0, sums[pool] / totals[pool]));
    }
    return pooled;
  }

  private double logLikelihood(double[] hazards) {
    return spans.stream()
            .mapToDouble(span -> span.count * Math.log(-Math.expm1(-within(span, hazards))))
            .sum()
        - IntStream.range(0, size)
            .mapToDouble(i -> passed[i] * (hazards[i + 1] - hazards[i]))
            .sum();
  }

  private double within(Span span, double[] hazards) {
    return span.end > size ? Double.POSITIVE_INFINITY : hazards[span.end] - hazards[span.first];
  }

  /** For each age, the sum of a figure over the spans that hold it. */
  private double[] covering(ToDoubleFunction<Span> figure) {
    double[] sums = new double[ages.length + 1];
    for (Span span : spans) {
      double value = figure.applyAsDouble(span);
      sums[span.first] += value;
      sums[span.end] -= value;
    }
    for (int i = 1; i < sums.length; i++) {
      sums[i] += sums[i - 1];
    }
    return sums;
  }

  /** Each span's failures are shared among its ages, by the fall of survival at each. */
  private double[] expectedFailures(double[] hazards) {
    IntToDoubleFunction survival = index -> index > size ? 0 : Math.exp(-hazards[index]);
    double[] weights =
        covering(
            span ->
                span.count
                    / (survival.applyAsDouble(span.first) - survival.applyAsDouble(span.end)));
    return IntStream.range(0, ages.length)
        .mapToDouble(
            i ->
                Math.max(
                    0, weights[i] * (survival.applyAsDouble(i) - survival.applyAsDouble(i + 1))))
        .toArray();
  }
}
