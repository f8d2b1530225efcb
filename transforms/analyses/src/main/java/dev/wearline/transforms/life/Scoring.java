package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.order.Outbox;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * The fits that are in use in one lane, and the forecasts, alerts and backtest that follow from
 * them.
 */
final class Scoring {
  private final LifeSettings settings;
  private final Map<String, CohortModel> models = new HashMap<>();
  private final Map<String, Finding.Recheck> rechecks = new HashMap<>();
  final Backtest backtest = new Backtest();

  /** One life at one reading. */
  record Subject(
      long time, String name, String cohort, double age, boolean failed, long position) {}

  Scoring(LifeSettings settings) {
    this.settings = settings;
  }

  /** Returns false if the finding is for a later stage. */
  boolean use(Finding finding) {
    if (finding instanceof CohortModel model) {
      models.put(model.cohort(), model);
      rechecks.remove(model.cohort());
    } else if (finding instanceof Finding.Recheck recheck) {
      rechecks.put(recheck.cohort(), recheck);
    } else {
      return false;
    }
    return true;
  }

  void score(Subject life, Outlook outlook, Outbox<?> out) {
    Instant time = Micros.toInstant(life.time);
    CohortModel model = models.get(life.cohort);
    Prognosis prognosis = model == null || Double.isNaN(life.age) ? null : model.prognosis();
    if (prognosis == null) {
      if (settings.forecasts) {
        String state = life.failed ? "FAILED" : "UNKNOWN";
        out.row(
            Row.of(
                LifeTables.FORECASTS,
                time,
                life.name,
                life.cohort,
                life.age,
                null,
                null,
                null,
                null,
                null,
                state,
                life.position));
      }
      return;
    }
    boolean warning =
        !life.failed && prognosis.warns(life.age, settings.warnAbove) && isConfirmed(life);
    if (warning && !outlook.warned) {
      outlook.warned = true;
      out.row(
          Alerts.row(
              time,
              life.name,
              life.position,
              "life",
              prognosis.score(life.age),
              prognosis.warning(life.cohort, life.age)));
    }
    if (settings.forecasts) {
      String state = warning ? "WARNING" : "OK";
      RemainingLife left = prognosis.life().remainingLife(life.age);
      out.row(
          Row.of(
              LifeTables.FORECASTS,
              time,
              life.name,
              life.cohort,
              life.age,
              prognosis.life().failureProbability(life.age),
              prognosis.life().failureProbabilityWithin(life.age, prognosis.horizon()),
              left.expected(),
              left.low(),
              left.high(),
              life.failed ? "FAILED" : state,
              life.position));
    }
  }

  private boolean isConfirmed(Subject life) {
    Finding.Recheck recheck = rechecks.get(life.cohort);
    return recheck == null
        || (recheck.prognosis() != null && recheck.prognosis().warns(life.age, settings.warnAbove));
  }

  /**
   * Keeps the models in use as a life passes a fixed age. The age before is NaN at its first
   * reading.
   */
  void keepForBacktest(String cohort, double ageBefore, double ageNow, Outlook outlook) {
    CohortModel model = models.get(cohort);
    if (model != null) {
      for (double age : model.backtestAges()) {
        if (age <= ageNow && (age > ageBefore || (Double.isNaN(ageBefore) && age == ageNow))) {
          model
              .rivals()
              .forEach(
                  (form, rival) -> outlook.forecasts.add(new Backtest.Forecast(age, form, rival)));
        }
      }
    }
  }

  /** Judges the kept forecasts of a life that has failed at this age. */
  void judge(String cohort, double age, Outlook outlook) {
    outlook.forecasts.stream()
        .filter(forecast -> forecast.age() <= age)
        .forEach(forecast -> backtest.add(cohort, forecast, age));
    outlook.forecasts.clear();
  }

  void pack(Packer out) {
    backtest.pack(out.putNamed(models, CohortModel::pack));
    out.putNamed(rechecks, Finding.Recheck::pack);
  }

  void restore(Unpacker in, boolean hasRechecks) {
    models.putAll(in.getNamed(CohortModel::unpack));
    backtest.merge(Backtest.unpack(in));
    if (hasRechecks) {
      rechecks.putAll(in.getNamed(Finding.Recheck::unpack));
    }
  }
}
