package dev.wearline.transforms.life;

import dev.wearline.models.life.KaplanMeier;
import dev.wearline.models.life.LifeFit;
import dev.wearline.models.life.LifeFitter;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** Words for what a reader should doubt about a cohort's fit, and what would help. */
@Internal
public final class FitDoubts {

  private static final String COUNT = "doubt:";
  private static final int MOST_SHOWN = 5;

  private FitDoubts() {}

  /** The doubts about the chosen fit. Those that need further fits are left to the final one. */
  static List<String> of(CohortFit cohort, boolean isFinal) {
    LifeFit chosen = cohort.fits().chosen().orElse(null);
    if (chosen == null) {
      return List.of();
    }
    List<String> doubts = new ArrayList<>();
    String badly = fitsBadly(chosen);
    boolean isOneFamily = !cohort.method().isRepaired() && cohort.fits().modes().isEmpty();
    Optional<LifeFit> better =
        isFinal
                && isOneFamily
                && cohort.stress().isEmpty()
                && !cohort.method().fitter().fitting().hasFixedShape()
            ? cohort.method().fitter().betterFamily(chosen)
            : Optional.empty();
    Optional<LifeFit> standIn = cohort.fits().used().filter(fit -> fit.parameters().share() < 1);
    if (standIn.isPresent()) {
      doubts.add(
          badly
              + ", as the failures have all but stopped; decisions use the form "
              + standIn.get().form());
    } else if (!Double.isNaN(chosen.coarseStep())) {
      doubts.add(
          "the ages are rounded to steps of "
              + Alerts.readable(chosen.coarseStep())
              + ", which can feign wear-out"
              + (cohort.method().isRepaired()
                  ? ""
                  : "; give each failure as an interval, with fit --lastGood"));
    } else if (better.isPresent()) {
      doubts.add(
          (chosen.fitsBadly() ? badly + ", and " : "")
              + better.get().form()
              + " fits clearly better; pass --distribution=best");
    } else if (chosen.fitsBadly()) {
      doubts.add(badly + "; " + remedy(cohort));
    }
    List<String> rivals = cohort.fits().closeRivals();
    if (cohort.method().fitter().families().size() > 1
        && !rivals.isEmpty()
        && chosen.failures() >= LifeFitter.LEAST_FOR_A_MODE) {
      doubts.add(
          "the choice of "
              + chosen.form()
              + " is close, as "
              + String.join(", ", rivals)
              + (rivals.size() == 1 ? " is" : " are")
              + " within 2 of its AICc; they may differ much beyond the ages seen");
    }
    if (isFinal) {
      emptiedRiskSet(cohort, chosen).ifPresent(doubts::add);
    }
    cohort.stress().flatMap(Stress::extrapolation).ifPresent(doubts::add);
    speltAlike(cohort.fits().modes().keySet()).ifPresent(doubts::add);
    return doubts;
  }

  private static Optional<String> emptiedRiskSet(CohortFit cohort, LifeFit chosen) {
    if (Double.isNaN(chosen.firstGap())
        || cohort.method().isRepaired()
        || cohort.stress().isPresent()
        || !cohort.mode().isEmpty()) {
      return Optional.empty();
    }
    return KaplanMeier.of(cohort.lives().table()).stream()
        .filter(step -> step.survival() == 0 && step.age() < chosen.highestAge())
        .findFirst()
        .map(
            step ->
                "the risk set emptied at age "
                    + Alerts.readable(step.age())
                    + ", so the table survival says 0 from there on, though later lives ran; the fit counts them all");
  }

  private static Optional<String> speltAlike(Set<String> modes) {
    Map<String, String> seen = new HashMap<>();
    for (String mode : modes) {
      String other = seen.putIfAbsent(ColumnNames.simplify(mode), mode);
      if (other != null) {
        return Optional.of(
            "the modes '"
                + BadRow.shorten(other, 40)
                + "' and '"
                + BadRow.shorten(mode, 40)
                + "' are fitted apart; if they are one, spell them alike");
      }
    }
    return Optional.empty();
  }

  /** What the note of a decision says, if its fit is in doubt. */
  static Optional<String> caveatOn(LifeFit fit) {
    return Optional.of("the fit behind this is poor; see its note")
        .filter(unused -> fit.fitsBadly() || !Double.isNaN(fit.coarseStep()));
  }

  static String fitsBadly(LifeFit fit) {
    return "the form " + fit.form() + " fits badly";
  }

  private static String remedy(CohortFit cohort) {
    if (cohort.method().fitter().fitting().hasFixedShape()) {
      return "leave out --shape, or give another";
    }
    if (cohort.method().isRepaired()) {
      return "the rate does not follow a power of the age, so go by the table repairs, or split the assets with --cohort";
    }
    if (cohort.stress().isPresent()) {
      return "try --distribution=best or other --covariates, or leave out conditions under which parts fail in another way";
    }
    if (cohort.method().hasModes()) {
      return "try --distribution=best, or tell more modes or cohorts apart";
    }
    return "if parts fail in several ways, name them with --mode; if they are of several kinds, split them with --cohort";
  }

  /** The doubts travel to the user as names of counts. */
  static void count(CohortFit cohort, String doubt, ObjLongConsumer<String> counts) {
    counts.accept(COUNT + "cohort " + BadRow.shorten(cohort.cohort(), 60) + ": " + doubt, 1);
  }

  /** The first few doubts of a run. */
  public static List<String> warnings(Counts counts) {
    List<String> all = List.copyOf(counts.startingWith(COUNT).keySet());
    return all.size() <= MOST_SHOWN
        ? all
        : Stream.concat(
                all.stream().limit(MOST_SHOWN - 1),
                Stream.of(
                    (all.size() - MOST_SHOWN + 1)
                        + " more doubts are not shown; see the column note of fits"))
            .toList();
  }
}
