package dev.wearline.models.life;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * The fits of one cohort.
 *
 * @param chosen the best of the forms that were asked for, if any has a distribution
 * @param used the fit to forecast and decide by. It is the chosen one, unless a further form stands
 *     in for that.
 * @param modes the fits of each mode, if the cohort's own fit is that of its modes together
 */
public record LifeFits(
    List<LifeFit> all,
    Optional<LifeFit> chosen,
    Optional<LifeFit> used,
    SortedMap<String, LifeFits> modes) {
  /** Under this difference in AICc, the lives cannot tell two forms apart. */
  private static final double CLOSE = 2;

  static LifeFits of(List<LifeFit> all, Optional<LifeFit> chosen) {
    return new LifeFits(all, chosen, chosen, Collections.emptySortedMap());
  }

  /**
   * Chooses by AICc, or takes the first with a distribution where the lives are too few for that.
   */
  static LifeFits bestOf(List<LifeFit> all) {
    return of(
        all,
        all.stream()
            .filter(fit -> fit.distribution().isPresent())
            .reduce((best, next) -> next.aicc() < best.aicc() ? next : best));
  }

  LifeFits withStandIn(LifeFit standIn) {
    return new LifeFits(
        Stream.concat(all.stream(), Stream.of(standIn)).toList(),
        chosen,
        Optional.of(standIn),
        modes);
  }

  /** The other forms whose AICc is within 2 of the chosen one's. */
  public List<String> closeRivals() {
    return chosen.stream()
        .flatMap(
            best ->
                all.stream()
                    .filter(fit -> !fit.equals(best) && Math.abs(fit.aicc() - best.aicc()) < CLOSE))
        .map(LifeFit::form)
        .toList();
  }
}
