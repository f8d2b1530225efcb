package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.Weibull;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Decides when a cohort is refitted, writes its fits, and sends them to every lane.
 *
 * <p>Survival is evidence too. So a period without a failure brings a refit if the exposure, which
 * is the number of failures that the last fit expects over all ages watched, has grown by 1%. Short
 * of that, a fit that can raise alerts is checked against a fresh one.
 */
final class Refits {
  private static final double GROWTH = 1.01;

  private final LifeSettings settings;
  private final LifeMethod method;
  private final Map<String, Last> lastByCohort = new HashMap<>();

  /**
   * A cohort's last fit.
   *
   * @param yardstick the model that exposure is measured by; a constant rate if there was no fit
   */
  private record Last(long failures, boolean warns, LifeDistribution yardstick, double exposure) {
    void pack(Packer out) {
      yardstick.pack(out.putLong(failures).putBoolean(warns));
      out.putDouble(exposure);
    }

    static Last unpack(Unpacker in) {
      return new Last(in.getLong(), in.getBoolean(), LifeDistribution.unpack(in), in.getDouble());
    }
  }

  Refits(LifeSettings settings) {
    this.settings = settings;
    method = settings.method();
  }

  /** The failures in the cohort's last fit. */
  long failuresOf(String cohort) {
    Last last = lastByCohort.get(cohort);
    return last == null ? 0 : last.failures;
  }

  /** Ends a period in which the cohort's lives grew, and none failed. */
  void afterSurvival(String cohort, CohortLives lives, long periodEnd, Outbox<Finding> out) {
    Last last = lastByCohort.get(cohort);
    if (last == null) {
      // A checkpoint of format 1 does not say what its last fits were.
      if (lives.table().failures() >= settings.minFailures) {
        refit(cohort, lives, periodEnd, out);
      }
    } else if (last.failures >= settings.minFailures) {
      double exposure = lives.table().exposure(last.yardstick);
      if (exposure > GROWTH * last.exposure || Double.isNaN(exposure)) {
        refit(cohort, lives, periodEnd, out);
      } else if (last.warns) {
        Optional<Prognosis> fresh =
            method.fit(cohort, lives).usable().map(fit -> Prognosis.of(fit, settings.decisions));
        sendToAll(new Finding.Recheck(cohort, fresh.orElse(null)), periodEnd, out);
      }
    }
  }

  /** A fit on history alone is not written yet, since its date is not known. */
  void refit(String cohort, CohortLives lives, long periodEnd, Outbox<Finding> out) {
    CohortFit fit = method.fit(cohort, lives);
    if (periodEnd != Reading.HISTORY_END) {
      write(fit, new AsOf(Micros.toInstant(periodEnd), false), out);
    }
    CohortModel model = CohortModel.of(fit, settings);
    Prognosis prognosis = model.prognosis();
    LifeDistribution yardstick = prognosis == null ? Weibull.UNIT : prognosis.life();
    lastByCohort.put(
        cohort,
        new Last(
            fit.fits().all().get(0).failures(),
            prognosis != null && prognosis.canWarn(),
            yardstick,
            lives.table().exposure(yardstick)));
    sendToAll(model, periodEnd, out);
  }

  /** Writes the fit on history alone, once its date is known. */
  void writeHistory(String cohort, CohortLives lives, long time, Outbox<Finding> out) {
    write(method.fit(cohort, lives), new AsOf(Micros.toInstant(time), false), out);
  }

  /**
   * Fits some cohorts afresh, writes what follows from that, and returns their part of the fleet's
   * tables.
   */
  Finding decide(
      Map<String, CohortLives> cohorts,
      Function<String, List<RunningLives>> runningIn,
      AsOf asOf,
      Outbox<Finding> out) {
    List<AtRisk> candidates = new ArrayList<>();
    Map<String, CohortLives> compared = new HashMap<>();
    cohorts.forEach(
        (cohort, lives) -> {
          CohortFit fit = method.fit(cohort, lives);
          List<RunningLives> running = runningIn.apply(cohort);
          if (asOf.isFinal()) {
            write(fit, asOf, out);
          }
          candidates.addAll(
              fit.decide(running, /* showsThinFits= */ false, asOf, out::row, out::count));
          if (!method.isRepaired() && lives.table().lives() > 0) {
            // The lives go on changing, so the next stage gets a copy.
            compared.computeIfAbsent(cohort, unused -> new CohortLives()).merge(lives);
          }
        });
    return new Finding.Shortlist(asOf, candidates, compared);
  }

  private void write(CohortFit fit, AsOf asOf, Outbox<Finding> out) {
    String remark =
        fit.usable()
            .map(
                used ->
                    Prognosis.of(used, settings.decisions).canWarn()
                        ? ""
                        : "no warnings: " + Decisions.noWearOut(used))
            .orElse("no forecasts: fewer than " + settings.minFailures + " failures");
    fit.writeFits(asOf, remark, out::row, out::count);
  }

  private static void sendToAll(Finding finding, long time, Outbox<Finding> out) {
    for (int lane = 0; lane < out.lanes(); lane++) {
      out.send(lane, time, finding);
    }
  }

  void pack(Packer out) {
    out.putNamed(lastByCohort, Last::pack);
  }

  void restore(Unpacker in) {
    lastByCohort.putAll(in.getNamed(Last::unpack));
  }
}
