package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.Form;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.LifeFit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a cohort's readings are scored with, until its next refit.
 *
 * @param prognosis null if the cohort has no usable fit
 * @param rivals the model of each form that was asked for, by its label, for the backtest
 */
record CohortModel(
    String cohort,
    @Nullable Prognosis prognosis,
    Map<String, LifeDistribution> rivals,
    List<Double> backtestAges)
    implements Finding {

  static CohortModel of(CohortFit fit, LifeSettings settings) {
    LifeFit used = fit.usable().orElse(null);
    if (used == null) {
      return new CohortModel(fit.cohort(), null, Map.of(), List.of());
    }
    LifeFit chosen = fit.fits().chosen().orElseThrow();
    LifeDistribution model = chosen.distribution().orElseThrow();
    boolean skipsTwo = settings.fitting.form() == FormChoice.THREE_PARAMETER;
    // A form that has no fit uses the chosen form's, so that the backtest judges all on the same
    // lives.
    Map<String, LifeDistribution> rivals =
        fit.fits().all().stream()
            .filter(each -> each.equals(chosen) || !each.equals(used))
            .filter(each -> !(skipsTwo && each.form().equals(Form.TWO_PARAMETER.label())))
            .collect(Collectors.toMap(LifeFit::form, each -> each.distribution().orElse(model)));
    return new CohortModel(
        fit.cohort(),
        Prognosis.of(used, settings.decisions),
        rivals,
        settings.backtestAges.isEmpty()
            ? Backtest.ladder(used.highestAge())
            : settings.backtestAges);
  }

  @Override
  public void pack(Packer out) {
    Prognosis.pack(prognosis, out.putString(cohort));
    out.putNamed(rivals, LifeDistribution::pack)
        .putAll(backtestAges, (age, to) -> to.putDouble(age));
  }

  static CohortModel unpack(Unpacker in) {
    return new CohortModel(
        in.getString(),
        Prognosis.unpack(in),
        in.getNamed(LifeDistribution::unpack),
        in.getAll(Unpacker::getDouble));
  }
}
