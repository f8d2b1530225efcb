package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.fleet.FleetTables.Fact;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Sorts the rows that the driver has kept by their assets. */
final class Dossiers {
  private static final Comparator<Opinion> ORDER =
      Comparator.comparingLong(Opinion::time).thenComparingLong(Opinion::position);

  private final Map<String, Dossier> byAsset = new TreeMap<>();
  private final Map<String, String> names = new HashMap<>();
  private final boolean inputHasEnded;

  /** The latest time in the log. The register's dates are not among those. */
  private long lastLogged = NEVER;

  Dossiers(KeptRows facts, List<Overview.Other> others, boolean inputHasEnded) throws IOException {
    this.inputHasEnded = inputHasEnded;
    facts.forEach(FleetTables.SIGHTINGS, this::addSighting);
    facts.forEach(FleetTables.FACTS, this::addFact);
    for (Overview.Other other : others) {
      Dossier.Source by = Dossier.Source.of(other);
      other.rows().forEach(Alerts.TABLE, row -> addAlert(by, row));
      addOpinions(by, other.rows());
    }
  }

  /** In the order of their names. */
  Collection<Dossier> all() {
    return byAsset.values();
  }

  /** The latest time of any reading or event. */
  long end() {
    return Math.max(
        lastLogged, all().stream().mapToLong(each -> each.lastSeen).max().orElse(NEVER));
  }

  /**
   * The latest reading but for the foremost tenth of the assets, so that a few fast clocks do not
   * move it.
   */
  long fleetTime() {
    long[] times =
        all().stream()
            .mapToLong(each -> each.lastSeen)
            .filter(time -> time != NEVER)
            .sorted()
            .toArray();
    int leftOut = times.length < 3 ? 0 : Math.max(1, times.length / 10);
    return times.length == 0 ? NEVER : times[times.length - 1 - leftOut];
  }

  private Dossier of(Row row) {
    return byAsset.computeIfAbsent(Values.text(row, "asset"), Dossier::new);
  }

  /** An asset that was forgotten and came back has a row for each stretch. */
  private void addSighting(Row row) {
    Dossier dossier = of(row);
    long first = timeOf(row, "first");
    dossier.firstSeen = dossier.firstSeen == NEVER ? first : Math.min(first, dossier.firstSeen);
    dossier.readings += (Long) requireNonNull(row.get("position")) + 1;
    if (timeOf(row, "ts") > dossier.lastSeen) {
      dossier.lastSeen = timeOf(row, "ts");
      dossier.cohortOfReadings = name(row, "cohort");
      dossier.groupOfReadings = name(row, "group");
    }
  }

  private void addFact(Row row) {
    Fact kind = Fact.valueOf(Values.text(row, "kind"));
    long time = timeOf(row, "ts");
    String part = name(row, "part");
    if (kind == Fact.REGISTRATION) {
      Dossier dossier = of(row);
      dossier.installed = time;
      dossier.registeredCohort = name(row, "cohort");
      dossier.registeredGroup = name(row, "group");
      return;
    }
    lastLogged = kind == Fact.PLANNED_END ? lastLogged : Math.max(lastLogged, time);
    if (kind == Fact.ACTIVITY) {
      return;
    }
    Dossier dossier = of(row);
    dossier.cohortOfLog = dossier.cohortOfLog.isEmpty() ? name(row, "cohort") : dossier.cohortOfLog;
    if (kind == Fact.PLANNED_END || (kind == Fact.RETIREMENT && part.isEmpty())) {
      dossier.retired = dossier.retired == NEVER ? time : Math.min(time, dossier.retired);
    } else {
      dossier.events.add(
          new Dossier.Event(time, kind, part, (Long) requireNonNull(row.get("merge_within"))));
    }
  }

  /** While the input lasts, an alert may come before the news of its asset, and then waits. */
  private void addAlert(Dossier.Source by, Row row) {
    String name = Values.text(row, "asset");
    ownerOf(name, by)
        .or(() -> inputHasEnded ? Optional.of(of(row)) : Optional.empty())
        .ifPresent(
            owner ->
                owner.alerts.add(
                    new Dossier.Alert(
                        by,
                        partOf(name, owner),
                        name(row, "kind"),
                        timeOf(row, "ts"),
                        (Long) requireNonNull(row.get("position")),
                        Opinion.number(row, "score"),
                        Values.text(row, "message"))));
  }

  private void addOpinions(Dossier.Source by, KeptRows rows) throws IOException {
    // The rows come in the order of their keys, so those with one key stand together.
    List<Opinion> latest = new ArrayList<>();
    rows.forEach(
        Opinion.TABLE,
        row -> {
          Opinion next = Opinion.from(row);
          int last = latest.size() - 1;
          if (last < 0 || !next.hasKeyOf(latest.get(last))) {
            latest.add(next);
          } else if (ORDER.compare(next, latest.get(last)) > 0) {
            latest.set(last, next);
          }
        });
    Optional<Opinion> newestList =
        latest.stream()
            .filter(each -> each.sort() == Opinion.Sort.LISTED)
            .filter(each -> !inputHasEnded || each.position() > 0)
            .max(ORDER);
    for (Opinion opinion : latest) {
      if (opinion.sort() != Opinion.Sort.LISTED
          || newestList.filter(list -> ORDER.compare(opinion, list) == 0).isPresent()) {
        ownerOf(opinion.asset(), by)
            .ifPresent(
                owner ->
                    owner.opinions.add(
                        new Dossier.Said(by, partOf(opinion.asset(), owner), opinion)));
      }
    }
  }

  /** A component's life is called ASSET/COMPONENT, and either name may hold a slash too. */
  private Optional<Dossier> ownerOf(String name, Dossier.Source by) {
    Dossier owner = byAsset.get(name);
    int end = name.lastIndexOf('/');
    while (owner == null && by.isByAge() && end > 0) {
      owner = byAsset.get(name.substring(0, end));
      end = name.lastIndexOf('/', end - 1);
    }
    return Optional.ofNullable(owner);
  }

  private String partOf(String name, Dossier owner) {
    return name.equals(owner.asset) ? "" : shared(name.substring(owner.asset.length() + 1));
  }

  private String name(Row row, String column) {
    return shared(Values.text(row, column));
  }

  /** Many assets have the same few names, which are then held once. */
  private String shared(String name) {
    return names.computeIfAbsent(name, same -> same);
  }

  private static long timeOf(Row row, String column) {
    return row.get(column) instanceof Instant time ? Micros.since1970(time) : NEVER;
  }
}
