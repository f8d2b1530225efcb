package dev.wearline.models.life;

import java.util.List;
import java.util.SplittableRandom;

/** Simulated lives, from a seeded source of chance. */
final class Fleets {
  private Fleets() {}

  static LifeFitter fitter(Family... families) {
    return LifeFitter.of(Fitting.of(FormChoice.TWO_PARAMETER), List.of(families));
  }

  static double lifeOf(LifeDistribution truth, SplittableRandom random) {
    return truth.quantile(random.nextDouble());
  }

  /** Each life is watched from new, up to an age that is spread evenly up to the longest. */
  static LifeTable censored(
      LifeDistribution truth, int lives, double longest, SplittableRandom random) {
    LifeTable table = new LifeTable();
    for (int life = 0; life < lives; life++) {
      double end = longest * (0.2 + 0.8 * random.nextDouble());
      double age = lifeOf(truth, random);
      table.add(0, Math.min(age, end), age <= end, 1);
    }
    return table;
  }

  /** Each life is inspected at a fixed interval, up to the longest age. */
  static LifeTable inspected(
      LifeDistribution truth, int lives, double every, double longest, SplittableRandom random) {
    LifeTable table = new LifeTable();
    for (int life = 0; life < lives; life++) {
      double found = every * Math.ceil(lifeOf(truth, random) / every);
      if (found > longest) {
        table.add(0, longest, false, 1);
      } else {
        table.addInterval(0, found - every, found, 1);
      }
    }
    return table;
  }

  /** Each life fails by the first of the modes, which are called by their numbers. */
  static CohortLives competing(
      List<LifeDistribution> modes, int lives, double longest, SplittableRandom random) {
    CohortLives cohort = new CohortLives();
    for (int life = 0; life < lives; life++) {
      double end = longest * (0.2 + 0.8 * random.nextDouble());
      int cause = -1;
      for (int mode = 0; mode < modes.size(); mode++) {
        double age = lifeOf(modes.get(mode), random);
        cause = age < end ? mode : cause;
        end = Math.min(age, end);
      }
      cohort.table().add(0, end, cause >= 0, 1);
      if (cause >= 0) {
        cohort.addMode(String.valueOf(cause), 0, end, end, 1);
      }
    }
    return cohort;
  }

  /** With frailty, each asset has a rate of its own, whose mean is that of the process. */
  static CohortLives repaired(
      Weibull truth, int assets, double longest, boolean frailty, SplittableRandom random) {
    CohortLives cohort = new CohortLives();
    for (int asset = 0; asset < assets; asset++) {
      double end = longest * (0.5 + 0.5 * random.nextDouble());
      double rate = frailty ? 0.2 + 1.6 * random.nextDouble() : 1;
      double age = 0;
      for (int number = 0; age < end; number++) {
        double next = truth.ageAt(truth.cumulativeHazard(age) + random.nextExponential() / rate);
        cohort.addStretch(
            new Repairs.Key("a" + asset, 0, number),
            new Repairs.Stretch(age, Math.min(next, end), next < end ? 1 : 0));
        age = next;
      }
    }
    return cohort;
  }
}
