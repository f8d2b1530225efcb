package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;

import dev.wearline.transforms.fleet.Verdict.State;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.time.Durations;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.stream.LongStream;

/** Why a ranked list or a track record may not mean what it seems to. */
final class Caveats {
  private static final int FEW_FAILURES = 10;
  private static final double BEYOND_CHANCE = 0.25;
  private static final Set<State> IN_SERVICE = Set.of(State.ACT, State.WATCH, State.OK);

  private static final int FEW_ASSETS = 8;

  private Caveats() {}

  static List<String> ofList(List<Verdict> verdicts) {
    List<String> caveats = new ArrayList<>();
    long running = verdicts.stream().filter(each -> IN_SERVICE.contains(each.state())).count();
    long urgent = verdicts.stream().filter(each -> each.state() == State.ACT).count();
    if (running >= FEW_ASSETS && 2 * urgent > running) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "%,d of %,d running machines are in ACT at once; look first for a common cause, such as the weather or a new kind of load",
              urgent,
              running));
    }
    verdicts.stream()
        .flatMap(each -> each.of().opinions.stream())
        .filter(
            said -> said.by().horizon() == Testimony.UNEVEN && !Double.isNaN(said.opinion().risk()))
        .findFirst()
        .ifPresent(
            said ->
                caveats.add(
                    said.by().name()
                        + " has no horizon, so each cohort's risk is for a tenth of its highest age; set one, such as horizon: 720, to compare like with like"));
    return caveats;
  }

  static List<String> ofRecord(
      Collection<Dossier> assets, List<Overview.Other> others, Rules rules, TrackRecord record) {
    LongSummaryStatistics read =
        assets.stream()
            .filter(asset -> asset.lastSeen != NEVER)
            .flatMapToLong(asset -> LongStream.of(asset.firstSeen, asset.lastSeen))
            .summaryStatistics();
    List<String> caveats = new ArrayList<>();
    for (Overview.Other other : others) {
      if (overlaps(other.trainedOn(), assets, rules)) {
        caveats.add(
            "the model of "
                + other.name()
                + " is scored on data that it was trained on, so the scorecard flatters it; judge it on later data or other machines");
      }
    }

    if (assets.stream().allMatch(asset -> asset.alerts.isEmpty())) {
      return caveats;
    }
    if (record.warnedOfAnother() > 0) {
      caveats.add(
          "the scorecard counts "
              + Plurals.count(record.warnedOfAnother(), "failure")
              + " as warned of only by alerts from before an earlier failure of the same asset; a shorter within is stricter");
    }
    if (record.warned() > 0
        && record.warnedByChance() >= Math.max(1, BEYOND_CHANCE * record.warned())) {
      caveats.add(
          String.format(
              Locale.ROOT,
              "as many alerts at random times would warn of about %,.0f of the %,d failures, so part of the scorecard is luck; a shorter within is stricter",
              record.warnedByChance(),
              record.failures()));
    }
    if (!rules.marksFailures() && !rules.hasEvents()) {
      caveats.add("nothing marks a failure, so the scorecard cannot tell true alerts from false");
    } else if (!rules.hasClock()) {
      caveats.add(
          "the readings have no times, so the scorecard takes any earlier alert as a warning, and has no leads or false alarms");
    } else if (read.getMax() - read.getMin() < rules.within()) {
      caveats.add(
          "the readings span less than the scorecard's "
              + Durations.exactly(rules.within())
              + ", so it can hardly call an alert false; set a shorter within under scorecard");
    } else if (record.failures() < FEW_FAILURES) {
      caveats.add(
          "the scorecard rests on "
              + Plurals.count(record.failures(), "failure")
              + ", which is thin");
    }
    return caveats;
  }

  /** Without a clock, namesakes in two fleets may fail at the same position by chance. */
  private static boolean overlaps(FailureSample learned, Collection<Dossier> assets, Rules rules) {
    long failures = 0;
    long shared = 0;
    for (Dossier asset : assets) {
      for (long time : asset.failures()) {
        failures++;
        shared += learned.holds(asset.asset, time) ? 1 : 0;
      }
    }
    return shared > 0
        && (rules.hasClock()
            || shared >= BEYOND_CHANCE * Math.min(failures, learned.hashes().size()));
  }
}
