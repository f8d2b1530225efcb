package dev.wearline.transforms.health;

import dev.wearline.models.health.HealthMonitor;
import dev.wearline.models.health.LearningSpan;
import dev.wearline.transforms.anomaly.AnomaliesAnalysis;
import dev.wearline.transforms.anomaly.AnomalyTables;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.AlertDisplay;
import dev.wearline.transforms.job.Analysis;
import dev.wearline.transforms.job.AnalysisInput;
import dev.wearline.transforms.job.AnalysisPlan;
import dev.wearline.transforms.job.Display;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.opinion.Opinion;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.opinion.Witness;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Durations;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.view.Histories;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Thinned;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline health}. */
@Command(
    name = "health",
    description =
        "Whether each machine behaves as it should, by all its sensors together, and which one says not.",
    footer = {
      "  wearline health --input=pump.csv --learnFor=14d --off='rpm<100' --output=out/health",
      "  wearline health --history=last-month --input=today --expected --output=out/health"
    })
@Internal
public final class HealthAnalysis implements Analysis {
  /** It matches only names that need no quotes in a fleet file. */
  private static final Pattern WEATHER =
      Pattern.compile(
          "(?i)(?=\\w)[\\w .]*(ambient|outside|outdoor|weather|wind(?!ing|ow))[\\w .]*");

  @Option(
      names = "--history",
      paramLabel = "PATH",
      description =
          "Normal readings to learn from. An asset without any borrows its cohort's. Repeatable.")
  private List<String> history = List.of();

  @Option(
      names = "--learnFor",
      paramLabel = "N|DURATION",
      description =
          "Without history, so many first readings are taken as normal. Default: 14d or 400, at least 100.")
  private @Nullable String learnFor;

  @Option(
      names = "--off",
      paramLabel = "COND",
      description = "As --where: the machine is off, so the reading is neither learned nor scored.")
  private @Nullable String off;

  @Option(
      names = "--given",
      split = ",",
      paramLabel = "MEASURE",
      description =
          "Measures such as the weather, which explain the others and are never odd themselves.")
  private List<String> given = List.of();

  @Option(
      names = "--threshold",
      paramLabel = "SCORE",
      description = "Higher scores are flagged. Default: 1, the limit that each asset sets itself.")
  private double threshold = 1;

  @Option(
      names = "--expected",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Also write what was expected of each measure, and its share of the blame.")
  private boolean expected;

  @Option(
      names = "--silentAfter",
      paramLabel = "DURATION",
      description =
          "Raise an alert when the fleet's time is this far past an asset's last reading. Default: never.")
  private @Nullable String silentAfter;

  @Override
  public ReadOptions needed(ReadOptions options) {
    Set<Role> unused = EnumSet.of(Role.GROUP);
    if (history.isEmpty()) {
      unused.add(Role.COHORT);
    }
    ReadOptions read = options;
    // An asset that has failed is expected to be silent.
    if (silentAfter == null) {
      unused.addAll(Set.of(Role.AGE, Role.FAILURE, Role.FAILURE_AGE));
      read = read.withRunToFailure(false);
    }
    return (off == null ? read : read.withOff(Condition.parse("off", off))).withoutRoles(unused);
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    InputRoles roles = input.roles();
    // In long form, a tag may first come at any time.
    if (roles.measures().isEmpty() && !roles.has(Role.TAG)) {
      throw new InputException(
          "the input has no numeric column to score; name some with --measures");
    }
    // In long form, the measures may be those of different assets.
    if (roles.measures().size() > HealthMonitor.MOST_MEASURES && !roles.has(Role.TAG)) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "the input has %,d measures, which is beyond the limit of %d for an asset; choose some with --measures",
              roles.measures().size(),
              HealthMonitor.MOST_MEASURES));
    }
    WatchHealth usual =
        WatchHealth.create()
            .withLearnFor(span())
            .withGiven(given(roles))
            .withHistory(!history.isEmpty())
            .withThreshold(threshold)
            .withExpected(expected)
            .withZone(input.zone())
            .withClock(roles.has(Role.TIME));
    WatchHealth forgetting = input.forgetAfter().map(usual::withForgetAfter).orElse(usual);
    WatchHealth analysis =
        silentAfter == null
            ? forgetting
            : forgetting.withSilentAfter(Durations.parse("silentAfter", silentAfter));
    return new AnalysisPlan(
        readings -> analysis.stages(readings, input.log().isPresent()),
        tables().stream()
            .filter(table -> expected || !table.equals(HealthTables.EXPECTED))
            .filter(table -> roles.has(Role.LABEL) || !table.equals(AnomalyTables.METRICS))
            .toList(),
        List.of(Alerts.TABLE, AnomalyTables.METRICS),
        List.of(
            ScoreOperator.SCORED,
            ScoreOperator.FLAGGED,
            ScoreOperator.LEARNING,
            ScoreOperator.OFF,
            ScoreOperator.RENEWALS));
  }

  /** In long form a tag may first come later, so an unknown one is taken as it is spelled. */
  private List<String> given(InputRoles roles) {
    List<String> names = new ArrayList<>();
    for (String name : given) {
      int place = ColumnNames.indexOf(name, roles.measures());
      if (place < 0 && !roles.has(Role.TAG)) {
        throw new InputException(
            "given names "
                + name
                + ", which is none of the measures: "
                + String.join(", ", roles.measures()));
      }
      names.add(place < 0 ? name : roles.measures().get(place));
    }
    if (!roles.has(Role.TAG) && names.containsAll(roles.measures())) {
      throw new InputException("given names every measure, so none is left to score");
    }
    return names;
  }

  private LearningSpan span() {
    if (learnFor == null) {
      return LearningSpan.USUAL;
    }
    LearningSpan span =
        learnFor.matches("\\d{1,18}")
            ? new LearningSpan(Long.parseLong(learnFor), 0)
            : new LearningSpan(0, Micros.of(Durations.parse("learnFor", learnFor)));
    if (span.equals(LearningSpan.USUAL)) {
      throw new IllegalArgumentException("learnFor is " + learnFor + ", but must be above 0");
    }
    return span;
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
  public List<String> history() {
    return history;
  }

  @Override
  public Set<String> changeable() {
    return Set.of("threshold", "silentAfter");
  }

  @Override
  public List<Table> tables() {
    return List.of(HealthTables.HEALTH, HealthTables.EXPECTED, Alerts.TABLE, AnomalyTables.METRICS);
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    List<String> warnings = new ArrayList<>(HealthNotes.warnings(counts));
    if (off != null && counts.get(ScoreOperator.OFF) == 0) {
      warnings.add("no reading met --off=" + off);
    }
    if (4 * counts.get(ScoreOperator.FLAGGED) > counts.get(ScoreOperator.SCORED)
        && history.isEmpty()
        && learnFor == null) {
      warnings.add(
          "over a quarter of the scored readings are odd; if the first readings lack some normal loads or seasons, pass a longer --learnFor, or --history, and name any measure of the weather in --given");
    }
    return warnings;
  }

  @Override
  public Proposal propose(InputRoles roles) {
    int count = roles.measures().size();
    List<String> weather = roles.measures().stream().filter(WEATHER.asMatchPredicate()).toList();
    return new Proposal(
        "{expected: true"
            + (weather.isEmpty() || weather.size() == count ? "" : ", given: " + weather)
            + "}  # With silentAfter: 1d, a machine that stops reporting raises an alert too.",
        count > 1 && count <= HealthMonitor.MOST_MEASURES ? "" : "from 2 to 500 numeric columns");
  }

  @Override
  public Testimony testimony() {
    return new Testimony(
        Testimony.Basis.SENSORS,
        List.of(
            witness("ODD", Opinion.Sort.FLAG),
            witness("OK", Opinion.Sort.ESTIMATE),
            witness("LEARNING", Opinion.Sort.LEARNING)),
        silentAfter != null);
  }

  private static Witness witness(String state, Opinion.Sort sort) {
    return Witness.ofReadings(
        HealthTables.HEALTH.name(),
        "state",
        state::equals,
        row ->
            Opinion.of(sort, row).scoring(Opinion.number(row, "score"), Values.text(row, "blame")));
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(
        new Histories(
            HealthTables.HEALTH,
            "scores",
            List.of("position", "ts", "score", "flag"),
            new Histories.Limits(100, 10_000, 100),
            priorities,
            () -> new Thinned("position", List.of(Values.by("score"), Values.by("position")))),
        new Histories(
            HealthTables.EXPECTED,
            "expectations",
            List.of("position", "ts", "value", "expected", "low", "high", "share"),
            new Histories.Limits(120, 12_000, 100),
            priorities,
            () -> new Thinned("position", List.of(Values.by("share"), Values.by("position")))));
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    display.say("");
    display.say(
        String.format(
            Locale.ROOT,
            "Readings: %,d scored, of which %,d are odd; %,d learned from; %,d while off or starting up.",
            counts.get(ScoreOperator.SCORED),
            counts.get(ScoreOperator.FLAGGED),
            counts.get(ScoreOperator.LEARNING),
            counts.get(ScoreOperator.OFF)));
    AlertDisplay.show(results, counts, display);
    AnomaliesAnalysis.showMetrics(results, display);
  }
}
