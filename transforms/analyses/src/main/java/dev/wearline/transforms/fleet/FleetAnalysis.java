package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.fleet.Dossier.NEVER;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.Overview;
import dev.wearline.transforms.log.LogSettings;
import dev.wearline.transforms.log.WithLog;
import dev.wearline.transforms.reading.AssetStates;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What {@code wearline run} writes under {@code fleet}. Its options stand under scorecard. */
@Command(
    name = Overview.NAME,
    description = "Which failures were warned of, how early, and how many alerts were false.")
@Internal
public final class FleetAnalysis implements Overview {
  private static final String STAGE = "facts";

  @Option(
      names = "--within",
      paramLabel = "DURATION",
      description = "How long before a failure an alert counts as a warning of it. Default: 30d.")
  private String within = "30d";

  private @Nullable Rules rules;

  @Override
  public List<Table> tables() {
    return FleetTables.ALL;
  }

  @Override
  public ReadOptions needed(ReadOptions options) {
    return options.withoutRoles(Set.of(Role.LABEL)).withoutMeasures();
  }

  @Override
  public boolean takesMeasures() {
    return false;
  }

  @Override
  public boolean ordersByAsset() {
    return true;
  }

  @Override
  public boolean readsLog() {
    return true;
  }

  @Override
  public Set<String> changeable() {
    return Set.of("within");
  }

  @Override
  public void checkBeforeRun(boolean inputEnds) {
    within();
  }

  private long within() {
    long micros = Micros.of(Durations.parse("within", within));
    if (micros == 0) {
      throw new IllegalArgumentException("within must be longer than 0");
    }
    return micros;
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    InputRoles roles = input.roles();
    boolean hasClock =
        roles.has(Role.TIME) || !input.log().map(LogSettings::hasReadings).orElse(true);
    rules =
        new Rules(
            hasClock ? within() : Rules.FOREVER,
            hasClock,
            roles.marksFailures(),
            input.zone(),
            input.log());
    FactsOperator.Factory facts =
        new FactsOperator.Factory(
            input.forgetAfter().map(AssetStates::check).orElse(AssetStates.NEVER));
    return new AnalysisPlan(
        readings ->
            input.log().isPresent()
                ? WithLog.into(readings, STAGE, facts)
                : readings.into(STAGE, facts),
        FleetTables.ALL,
        List.of(FleetTables.SIGHTINGS, FleetTables.FACTS),
        List.of());
  }

  @Override
  public Answer answer(KeptRows facts, List<Other> others, boolean inputHasEnded)
      throws IOException {
    Rules own = requireNonNull(rules);
    Dossiers assets = new Dossiers(facts, others, inputHasEnded);
    long fleetTime = assets.fleetTime();
    // A log from files is known whole at the start, so a live job keeps to its readings' time.
    long now =
        inputHasEnded || !own.hasReadings()
            ? Math.max(assets.end(), own.until().filter(until -> inputHasEnded).orElse(NEVER))
            : fleetTime;
    assets.all().forEach(asset -> asset.settle(Math.max(now, asset.lastSeen)));
    Triage triage =
        new Triage(
            own,
            others.stream().map(Dossier.Source::of).toList(),
            fleetTime,
            others.stream().anyMatch(other -> other.testimony().watchesSilence()));
    TrackRecord record = new TrackRecord(assets.all(), own, now);
    List<Verdict> verdicts = assets.all().stream().map(triage::judge).sorted(Verdict.RANK).toList();
    return new Answer(
        Map.of(
            FleetTables.ASSETS,
            ranked(verdicts),
            FleetTables.WARNINGS,
            record.warnings,
            FleetTables.SCORECARD,
            record.scorecard(),
            FleetTables.TIMELINE,
            assets.all().stream().flatMap(asset -> eventsOf(asset).stream()).toList()),
        Stream.concat(
                Caveats.ofList(verdicts).stream(),
                Caveats.ofRecord(assets.all(), others, own, record).stream())
            .toList());
  }

  private static List<Row> ranked(List<Verdict> verdicts) {
    List<Row> rows = new ArrayList<>();
    for (Verdict each : verdicts) {
      rows.add(
          Row.of(
              FleetTables.ASSETS,
              each.of().asset,
              rows.size() + 1,
              each.of().cohort(),
              each.of().group(),
              each.state().name(),
              timeOf(each.since()),
              each.risk(),
              each.rul(),
              each.basis().isEmpty() ? null : each.basis(),
              each.reason(),
              timeOf(each.of().lastSeen)));
    }
    return rows;
  }

  private static List<Row> eventsOf(Dossier asset) {
    List<Dossier.Event> events = new ArrayList<>(asset.events);
    if (asset.retired != NEVER) {
      events.add(new Dossier.Event(asset.retired, FleetTables.Fact.RETIREMENT, "", 0));
    }
    return events.stream()
        .sorted(Comparator.comparingLong(Dossier.Event::time))
        .map(
            event ->
                Row.of(
                    FleetTables.TIMELINE,
                    asset.asset,
                    Micros.toInstant(event.time()),
                    event.isFailure() ? "failure" : event.kind().name().toLowerCase(Locale.ROOT),
                    event.part().isEmpty() ? null : event.part()))
        .distinct()
        .toList();
  }

  private static @Nullable Instant timeOf(long time) {
    return time == NEVER ? null : Micros.toInstant(time);
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    FleetDisplay.show(results, within, requireNonNull(rules), display);
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return Proposal.readyIf(true, "");
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(
        new AssetsDigest(),
        new WarningsDigest(),
        TableDigest.firstRows(FleetTables.SCORECARD, 100));
  }
}
