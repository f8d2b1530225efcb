package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;

import dev.wearline.transforms.fleet.Dossier.Alert;
import dev.wearline.transforms.fleet.Verdict.State;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.time.Micros;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rule that gives each asset its state, as docs/assets.md states it.
 *
 * @param fleetTime the time that the fleet's readings have reached
 * @param watchesSilence whether an analysis says which assets are silent
 */
record Triage(Rules rules, List<Dossier.Source> sources, long fleetTime, boolean watchesSilence) {
  /** Unless an analysis says otherwise, an asset is silent after so many of its usual gaps. */
  private static final int GAPS = 10;

  Verdict judge(Dossier asset) {
    if (asset.retired != NEVER) {
      return Verdict.withoutNumbers(
          asset, State.RETIRED, asset.retired, "", "Retired" + rules.dated("on", asset.retired));
    }
    if (hasFailed(asset)) {
      return failed(asset);
    }
    List<Assessment> assessments = assessments(asset);
    return silence(asset, assessments).orElseGet(() -> inService(asset, assessments));
  }

  /** The one that decides comes first. */
  private List<Assessment> assessments(Dossier asset) {
    List<Assessment> all =
        sources.stream()
            .flatMap(
                by ->
                    (by.isByAge()
                            ? ByAge.assessment(asset, by)
                            : new BySensors(asset, by, rules).assessment())
                        .stream())
            .toList();
    boolean isWell =
        all.stream().anyMatch(each -> each.isOfAllSensors() && each.state() == State.OK);
    return all.stream()
        .flatMap(
            each ->
                isWell && each.by().basis() == Testimony.Basis.JUMPS
                    ? each.oneStepLower().stream()
                    : Stream.of(each))
        .sorted(Assessment.WEIGHT)
        .toList();
  }

  /** Without any readings, only a later life or more work shows that an asset was mended. */
  private boolean hasFailed(Dossier asset) {
    long failure = asset.lastFailure();
    return failure != NEVER
        && asset.lastSeen <= failure
        && (rules.hasReadings()
            || (asset.lastWork(part -> true) == failure
                && asset.opinions.stream().allMatch(said -> said.opinion().time() < failure)));
  }

  private Verdict failed(Dossier asset) {
    long time = asset.lastFailure();
    String parts =
        asset.events.stream()
            .filter(event -> event.isFailure() && event.time() == time && !event.part().isEmpty())
            .map(Dossier.Event::part)
            .collect(Collectors.joining(" and "));
    return Verdict.withoutNumbers(
        asset,
        State.FAILED,
        time,
        "",
        (parts.isEmpty() ? "It" : "Its part " + parts)
            + " failed"
            + rules.dated("on", time)
            + (rules.hasReadings() ? ", and there is no reading since" : ""));
  }

  private Optional<Verdict> silence(Dossier asset, List<Assessment> assessments) {
    if (!rules.hasReadings()) {
      return Optional.empty();
    }
    if (asset.lastSeen == NEVER) {
      String reason =
          asset.installed > fleetTime && fleetTime != NEVER
              ? "It has no readings, and is to be installed" + rules.dated("on", asset.installed)
              : "It has no readings; if it should, check that they spell its name alike";
      return Optional.of(Verdict.withoutNumbers(asset, State.SILENT, NEVER, "", reason));
    }
    Optional<Alert> alert =
        asset.alerts.stream()
            .filter(each -> each.kind().equals(Alert.SILENT) && each.time() > asset.lastSeen)
            .findFirst();
    if (alert.isEmpty() && !isOverdue(asset)) {
      return Optional.empty();
    }
    String before =
        assessments.stream()
            .filter(assessment -> assessment.state() != State.OK)
            .findFirst()
            .map(
                assessment ->
                    ". Before that, " + assessment.by().name() + " said: " + assessment.words())
            .orElse("");
    return Optional.of(
        Verdict.withoutNumbers(
            asset,
            State.SILENT,
            asset.lastSeen,
            alert.map(each -> each.by().name()).orElse(""),
            (rules.hasClock() ? "No reading" : "No more readings")
                + rules.dated("since", asset.lastSeen)
                + before));
  }

  private boolean isOverdue(Dossier asset) {
    long limit =
        asset.readings < 2
            ? rules.within()
            : (asset.lastSeen - asset.firstSeen) / (asset.readings - 1) * GAPS;
    return !watchesSilence
        && rules.hasClock()
        && fleetTime - asset.lastSeen > Math.max(Micros.DAY, limit);
  }

  private Verdict inService(Dossier asset, List<Assessment> assessments) {
    String learning =
        asset.opinions.stream()
            .filter(said -> said.opinion().sort() == Opinion.Sort.LEARNING)
            .filter(said -> said.opinion().time() >= asset.lastSeen)
            .findFirst()
            .map(said -> ". What is normal for it is still being learned")
            .orElse("");
    if (assessments.isEmpty()) {
      return Verdict.withoutNumbers(
          asset, State.OK, NEVER, "", "No alert is open, but nothing gives it a risk" + learning);
    }
    Assessment decisive = assessments.get(0);
    Optional<Assessment> numbers = numbersOf(decisive, assessments);
    return new Verdict(
        asset,
        decisive.state(),
        decisive.since(),
        numbers.map(Assessment::risk).orElse(Double.NaN),
        numbers.map(Assessment::rul).orElse(Double.NaN),
        decisive.isOfAllSensors(),
        decisive.score(),
        decisive.by().name(),
        assessments.stream()
                .map(assessment -> wordsOf(assessment, decisive))
                .collect(Collectors.joining(". "))
            + learning);
  }

  private static String wordsOf(Assessment assessment, Assessment decisive) {
    boolean disagrees =
        decisive.state() != State.OK
            && assessment.state() == State.OK
            && assessment.by().basis() != Testimony.Basis.ONE_MEASURE;
    String words = assessment.words();
    return disagrees
        ? "But "
            + assessment.by().name()
            + " disagrees: "
            + Character.toLowerCase(words.charAt(0))
            + words.substring(1)
        : words;
  }

  /** Numbers from sensors go first, and those by age never stand beside an alarm from sensors. */
  private static Optional<Assessment> numbersOf(Assessment decisive, List<Assessment> assessments) {
    boolean sensorsAlarm = decisive.state() != State.OK && !decisive.by().isByAge();
    List<Assessment> usable = assessments.stream().filter(Assessment::hasNumbers).toList();
    return usable.stream()
        .filter(each -> each.isOfAllSensors() || (sensorsAlarm && each.equals(decisive)))
        .findFirst()
        .or(() -> usable.stream().filter(each -> each.by().isByAge() && !sensorsAlarm).findFirst())
        .or(() -> usable.stream().filter(each -> !sensorsAlarm).findFirst());
  }
}
