package dev.wearline.bench;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.health.HealthMonitor;
import dev.wearline.models.health.LearningSpan;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Readings of 40 measures a second on one core. It also prints the saved size of a monitor. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class HealthBenchmark {
  private static final int READINGS = 5000;
  private static final int MEASURES = 40;
  private static final long MINUTE = 60_000_000;

  private final List<String> names = IntStream.range(0, MEASURES).mapToObj(i -> "m" + i).toList();
  private final double[][] rows = new double[READINGS][];
  private final HealthMonitor monitor = new HealthMonitor(new LearningSpan(READINGS / 2, 0));
  private long time;

  @Setup
  public void learn() {
    Random random = new Random(1);
    int largest = 0;
    Packer saved = new Packer();
    for (int i = 0; i < READINGS; i++) {
      double load = random.nextDouble();
      rows[i] =
          IntStream.range(0, MEASURES)
              .mapToDouble(measure -> measure * load + random.nextGaussian())
              .toArray();
      time += MINUTE;
      monitor.next(time, names, rows[i]);
      saved.clear();
      monitor.pack(saved);
      largest = Math.max(largest, saved.size());
    }
    Product.say(
        "health saves %,d bytes an asset, and at most %,d while it learns", saved.size(), largest);
  }

  @Benchmark
  @OperationsPerInvocation(READINGS)
  public double readings() {
    double sum = 0;
    for (double[] row : rows) {
      time += MINUTE;
      sum += monitor.next(time, names, row).score();
    }
    return sum;
  }
}
