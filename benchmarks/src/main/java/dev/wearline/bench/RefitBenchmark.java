package dev.wearline.bench;

import dev.wearline.models.life.Covariate;
import dev.wearline.models.life.CovariateLives;
import dev.wearline.models.life.Family;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeFits;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Regression;
import dev.wearline.models.life.Weibull;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A refit of a million censored lives with late entry, whose ages are the whole hours to 50,000.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class RefitBenchmark {
  private static final int HOURS = 50_000;

  private final LifeTable lives = new LifeTable();

  public RefitBenchmark() {
    Weibull truth = new Weibull(40_000, 2, 0);
    SplittableRandom random = new SplittableRandom(1);
    for (int life = 0; life < 1_000_000; life++) {
      int end = 1 + life % HOURS;
      int entry = random.nextInt(end);
      double failure = Math.ceil(entry + truth.residualQuantile(entry, random.nextDouble()));
      lives.add(entry, Math.min(failure, end), failure <= end, 1);
    }
  }

  /** The distribution to fit. */
  @State(Scope.Benchmark)
  public static class Choice {
    @Param public Family family = Family.WEIBULL;
  }

  /** A million lives under conditions of their own, a third of them censored. */
  @State(Scope.Benchmark)
  public static class Stressed {
    final CovariateLives lives =
        new CovariateLives(
            Stream.of("load", "log(volts)", "arrhenius(heat)").map(Covariate::parse).toList());

    public Stressed() {
      SplittableRandom random = new SplittableRandom(2);
      for (int life = 0; life < 1_000_000; life++) {
        List<Double> condition =
            List.of(random.nextDouble(), random.nextDouble(100, 300), random.nextDouble(20, 90));
        double scale =
            Math.exp(8 - condition.get(0) + 2000 / (condition.get(2) + 273.15)) / condition.get(1);
        double failure = new Weibull(scale, 2, 0).quantile(random.nextDouble());
        double age = Math.min(failure, random.nextDouble(12_000));
        lives.add(0, age, age, age == failure, 1, condition);
      }
    }
  }

  @Benchmark
  public LifeFits eachFamily(Choice choice) {
    return fitter(choice).fit(lives);
  }

  @Benchmark
  public Regression threeCovariates(Choice choice, Stressed stressed) {
    return fitter(choice).fitCovariates(stressed.lives, List.of(0.5, 230.0, 40.0));
  }

  private static LifeFitter fitter(Choice choice) {
    return LifeFitter.of(Fitting.of(FormChoice.TWO_PARAMETER), List.of(choice.family));
  }

  @Benchmark
  public Fitting.Fits twoParameters() {
    return Fitting.of(FormChoice.TWO_PARAMETER).fit(lives);
  }

  @Benchmark
  public Fitting.Fits bothForms() {
    return Fitting.of(FormChoice.BEST).fit(lives);
  }
}
