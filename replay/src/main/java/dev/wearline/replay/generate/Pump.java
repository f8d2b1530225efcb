package dev.wearline.replay.generate;

import dev.wearline.models.life.Weibull;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One made-up pump, from its installation on. Its components age only while it runs. Times are
 * minutes from the start of the watch.
 */
final class Pump {
  static final int HOUR = 60;
  static final int DAY = 24 * HOUR;
  private static final int SHIFT = 6 * HOUR;

  /** The names of the sensors, in the order of {@link #sensors}. */
  static final List<String> SENSORS =
      List.of("speed", "flow", "pressure", "current", "temperature", "vibration");

  /** The components in the order in which their wear is given to the sensors. */
  static final List<Component> COMPONENTS =
      List.of(
          new Component("seal", new Weibull(6000, 2.5, 0), 6500),
          new Component("bearing", new Weibull(12_000, 1.8, 0), Integer.MAX_VALUE),
          new Component("impeller", new Weibull(16_000, 3, 0), 20_000));

  private final SplittableRandom random;
  private final double strength;
  private final double offShare;
  private final long[] fittedAt = new long[COMPONENTS.size()];
  private final long[] failsAfter = new long[COMPONENTS.size()];
  private long ran;
  private long shiftEnd;
  private boolean isOn;
  private double load;
  long now;

  /** A component that has not failed is replaced after so many running hours. */
  record Component(String name, Weibull life, int serviceHours) {}

  /** The end of a component's life. */
  record Renewal(String component, boolean isFailure) {}

  /** The strength multiplies the scale of every component's life. */
  Pump(SplittableRandom random, long installed, double strength, double offShare) {
    this.random = random;
    this.strength = strength;
    this.offShare = offShare;
    now = installed;
    shiftEnd = installed;
    IntStream.range(0, COMPONENTS.size()).forEach(this::fit);
  }

  /**
   * Runs on to this time or to the end of a component's life, whichever is first, and renews what
   * has ended.
   */
  List<Renewal> runUntil(long time) {
    List<Renewal> renewals = new ArrayList<>();
    while (now < time && renewals.isEmpty()) {
      if (now == shiftEnd) {
        shiftEnd += SHIFT;
        isOn = random.nextDouble() >= offShare;
        load = random.nextDouble(0.6, 1);
      }
      long step = Math.min(time, shiftEnd) - now;
      for (int i = 0; isOn && i < fittedAt.length; i++) {
        step = Math.min(step, left(i));
      }
      now += step;
      ran += isOn ? step : 0;
      for (int i = 0; i < fittedAt.length; i++) {
        if (left(i) == 0) {
          renewals.add(new Renewal(COMPONENTS.get(i).name, ran - fittedAt[i] == failsAfter[i]));
          fit(i);
        }
      }
    }
    return renewals;
  }

  double hours() {
    return (double) ran / HOUR;
  }

  /**
   * All follow the load. A worn seal lowers the pressure, a bearing heats and shakes, and an
   * impeller lowers the flow.
   */
  double[] sensors(SplittableRandom noise) {
    double speed = isOn ? load : 0;
    double flow = 120 * speed * (1 - 0.15 * wear(2));
    double[] values = {
      1480 * speed,
      flow,
      8 * speed * speed * (1 - 0.2 * wear(0)),
      60 * speed * speed * speed * (1 + 0.1 * wear(1)),
      20 + speed * (35 + 18 * wear(1)),
      speed * (2 + 4 * wear(1) + wear(2))
    };
    for (int i = 0; i < values.length; i++) {
      values[i] *= 1 + 0.01 * noise.nextGaussian();
    }
    return values;
  }

  /** Rises from about 0 to 1 over the last weeks before the component fails. */
  private double wear(int component) {
    return StrictMath.exp(
        (double) (ran - fittedAt[component] - failsAfter[component]) / (300 * HOUR));
  }

  private long left(int component) {
    return fittedAt[component]
        + Math.min(failsAfter[component], (long) HOUR * COMPONENTS.get(component).serviceHours)
        - ran;
  }

  private void fit(int component) {
    fittedAt[component] = ran;
    failsAfter[component] =
        Math.max(
            1,
            Math.round(
                HOUR * strength * COMPONENTS.get(component).life.quantile(random.nextDouble())));
  }
}
