package dev.wearline.transforms.trend;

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
import dev.wearline.transforms.reading.CounterFaults;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.Histories;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Thinned;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline trend}. */
@Command(
    name = "trend",
    description = "When a wearing measure will reach its limit, from each asset's own line.",
    footer = {
      "  wearline trend --input=testdata/engines --limit=s11=1813 --halfLife=20 --output=out/trend",
      "  wearline trend --input=pads.csv --asset=pad --age=km --limit=wear=8 --warnBelow=5000 --output=out/pads"
    })
@Internal
public final class TrendAnalysis implements Analysis {
  private static final Pattern LIMIT =
      Pattern.compile("\\s*(.*\\S)\\s*=\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*");
  private static final Pattern SAFE_SIDE = Pattern.compile("\\s*(.*\\S)\\s*=\\s*(below|above)\\s*");
  private static final List<String> CHART_COLUMNS =
      List.of("position", "age", "value", "rul", "rul_low", "rul_high");

  @Option(
      names = "--limit",
      required = true,
      paramLabel = "MEASURE=VALUE",
      description = "The value at which a measure is worn out. Repeat it for more measures.")
  private List<String> limits = new ArrayList<>();

  @Option(
      names = "--safe",
      paramLabel = "MEASURE=below|above",
      description = "The safe side of a measure's limit. Default: that of each life's first value.")
  private List<String> safeSides = new ArrayList<>();

  @Option(
      names = "--warnBelow",
      paramLabel = "AGE",
      description = "The age left that raises an alert. Default: 0, when the limit is met.")
  private double warnBelow;

  @Option(
      names = "--halfLife",
      paramLabel = "AGE",
      description =
          "The age over which a reading's weight halves, for wear that speeds up. Default: all of the present life counts alike.")
  private @Nullable Double halfLife;

  @Override
  public boolean ordersByAsset() {
    return true;
  }

  @Override
  public Set<String> changeable() {
    return Set.of("warnBelow");
  }

  @Override
  public List<Table> tables() {
    return List.of(TrendTables.TRENDS, Alerts.TABLE);
  }

  @Override
  public boolean takesMeasures() {
    return false;
  }

  @Override
  public ReadOptions needed(ReadOptions options) {
    return options
        .withMeasures(List.copyOf(parseLimits().keySet()))
        .withMeasuresNamedBy("--limit=")
        .withoutRoles(Set.of(Role.COHORT, Role.GROUP, Role.FAILURE, Role.FAILURE_AGE, Role.LABEL))
        .withRunToFailure(false);
  }

  @Override
  public AnalysisPlan plan(AnalysisInput input) {
    FollowTrends trends =
        FollowTrends.to(limitsFor(input.roles()))
            .withWarnBelow(warnBelow)
            .withClock(input.roles().has(Role.TIME));
    trends = halfLife == null ? trends : trends.withHalfLife(halfLife);
    for (String side : safeSides) {
      Matcher parts = SAFE_SIDE.matcher(side);
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "safe is '"
                + side
                + "', but must be a measure and a side, as in wear=below or charge=above");
      }
      int place = ColumnNames.indexOf(parts.group(1), input.roles().measures());
      trends =
          trends.withSafeSide(
              place < 0 ? parts.group(1) : input.roles().measures().get(place),
              parts.group(2).equals("below"));
    }
    return new AnalysisPlan(
        input.forgetAfter().map(trends::withForgetAfter).orElse(trends)::stages,
        tables(),
        List.of(Alerts.TABLE, TrendTables.NEAREST),
        Stream.concat(
                Stream.concat(
                    Stream.of(TrendTables.SKIPPED, TrendTables.NEW_LIVES),
                    CounterFaults.COUNTS.stream()),
                Stream.of(Doubt.values()).map(Doubt::countName))
            .toList());
  }

  @Override
  public List<String> warnings(InputRoles roles, Counts counts) {
    return Stream.concat(
            CounterFaults.warnings(counts).stream(), Doubt.warnings(roles, counts).stream())
        .toList();
  }

  @Override
  public void show(KeptRows results, Counts counts, Display display) throws IOException {
    display.table(
        "Nearest to a limit, at each asset's last reading",
        results.first(TrendTables.NEAREST, TrendTables.MOST_NEAREST),
        "asset",
        "measure",
        "age",
        "value",
        "limit",
        "rul",
        "rul_low",
        "rul_high",
        "note");
    AlertDisplay.show(results, counts, display);
  }

  @Override
  public Proposal propose(InputRoles roles) {
    return new Proposal("{limit: {MEASURE: VALUE}}", "the value at which a measure is worn out");
  }

  @Override
  public Testimony testimony() {
    Witness lines =
        Witness.ofReadings(
            TrendTables.TRENDS.name(),
            "value",
            Objects::nonNull,
            row -> {
              double left = Opinion.number(row, "rul");
              boolean isSure = left == 0 || row.get("rul_high") != null;
              return Opinion.of(Opinion.Sort.ESTIMATE, row)
                  .estimating(Double.NaN, left, isSure && left <= warnBelow);
            });
    return Testimony.of(Testimony.Basis.ONE_MEASURE, List.of(lines));
  }

  @Override
  public List<TableDigest> digests(Priorities priorities) {
    return List.of(
        new Histories(
            TrendTables.TRENDS,
            "trends",
            CHART_COLUMNS,
            new Histories.Limits(200, 12_000, 60),
            priorities,
            () -> Thinned.along("position")));
  }

  /** The limits under their measures' names as the input spells them. */
  private Map<String, Double> limitsFor(InputRoles roles) {
    Map<String, Double> byColumn = new TreeMap<>();
    parseLimits()
        .forEach(
            (measure, value) -> {
              int place = ColumnNames.indexOf(measure, roles.measures());
              if (place < 0) {
                throw new InputException("--limit=" + measure + " names no column of the input");
              }
              byColumn.put(roles.measures().get(place), value);
            });
    return byColumn;
  }

  private Map<String, Double> parseLimits() {
    Map<String, Double> byMeasure = new LinkedHashMap<>();
    for (String limit : limits) {
      Matcher parts = LIMIT.matcher(limit);
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "limit is '" + limit + "', but must be a measure and a number, as in wear=8.5");
      }
      if (ColumnNames.indexOf(parts.group(1), List.copyOf(byMeasure.keySet())) >= 0) {
        throw new IllegalArgumentException(
            "limit names " + parts.group(1) + " twice; a measure has one limit");
      }
      byMeasure.put(parts.group(1), Double.valueOf(parts.group(2)));
    }
    return byMeasure;
  }
}
