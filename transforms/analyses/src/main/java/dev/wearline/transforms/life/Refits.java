package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.Weibull;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.transforms.decode.RunningLives;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
  private final Map<String, Last> lastByCohort = new HashMap<>();

  /**
   * A cohort's last fit.
   *
   * @param yardstick the model that exposure is measured by; a constant rate if there was no fit
   */
  private record Last(long failures, boolean warns, Weibull yardstick, double exposure) {
    void pack(Packer out) {
      yardstick.pack(out.putLong(failures).putBoolean(warns));
      out.putDouble(exposure);
    }

    static Last unpack(Unpacker in) {
      return new Last(in.getLong(), in.getBoolean(), Weibull.unpack(in), in.getDouble());
    }
  }

  Refits(LifeSettings settings) {
    this.settings = settings;
  }

  /** The failures in the cohort's last fit. */
  long failuresOf(String cohort) {
    Last last = lastByCohort.get(cohort);
    return last == null ? 0 : last.failures;
  }

  /** Ends a period in which the cohort's lives grew, and none failed. */
  void afterSurvival(String cohort, LifeTable table, long periodEnd, Outbox<Finding> out) {
    Last last = lastByCohort.get(cohort);
    if (last == null) {
      // A checkpoint of format 1 does not say what its last fits were.
      if (table.failures() >= settings.minFailures) {
        refit(cohort, table, periodEnd, out);
      }
    } else if (last.failures >= settings.minFailures) {
      double exposure = table.exposure(last.yardstick);
      if (exposure > GROWTH * last.exposure || Double.isNaN(exposure)) {
        refit(cohort, table, periodEnd, out);
      } else if (last.warns) {
        Optional<Weibull> fresh =
            settings
                .usable(settings.fitting.fit(table))
                .filter(WeibullFit::showsWearOut)
                .flatMap(WeibullFit::model);
        sendToAll(new Finding.Recheck(cohort, fresh.orElse(null)), periodEnd, out);
      }
    }
  }

  /** A fit on history alone is not written yet, since its date is not known. */
  void refit(String cohort, LifeTable table, long periodEnd, Outbox<Finding> out) {
    Fitting.Fits fits = settings.fitting.fit(table);
    if (periodEnd != Reading.HISTORY_END) {
      write(Micros.toInstant(periodEnd), cohort, fits, false, out);
    }
    CohortModel model = CohortModel.of(cohort, fits, settings);
    Weibull yardstick = Objects.requireNonNullElse(model.weibull(), Weibull.UNIT);
    lastByCohort.put(
        cohort,
        new Last(
            fits.all().get(0).failures(), model.warns(), yardstick, table.exposure(yardstick)));
    sendToAll(model, periodEnd, out);
  }

  /**
   * Fits a cohort afresh, writes what follows from that, and returns its candidates for the
   * watchlist.
   */
  List<AtRisk> decide(
      String cohort, LifeTable table, List<RunningLives> running, AsOf asOf, Outbox<Finding> out) {
    Fitting.Fits fits = settings.fitting.fit(table);
    Optional<WeibullFit> usable = settings.usable(fits);
    if (asOf.isFinal()) {
      write(asOf.time(), cohort, fits, true, out);
      LifeAccount.count(table, running, usable.isPresent(), out::count);
    }
    Decisions.survival(cohort, table, usable, asOf, out::row);
    return settings.decisions.decide(
        cohort, table, fits, settings.minFailures, running, asOf, out::row);
  }

  void write(
      @Nullable Instant time,
      String cohort,
      Fitting.Fits fits,
      boolean isFinal,
      Outbox<Finding> out) {
    String remark = CohortModel.of(cohort, fits, settings).remark(settings);
    LifeTables.fitRows(time, cohort, fits, isFinal, remark).forEach(out::row);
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
