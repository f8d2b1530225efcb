package dev.wearline.transforms.life;

import dev.wearline.models.life.CompetingModes;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.Latest;
import dev.wearline.transforms.view.Newest;
import dev.wearline.transforms.view.Thinned;
import dev.wearline.transforms.view.Values;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The rows of one cohort, or of one of its modes, and the curves that follow from them. */
final class CohortDigest {
  static final List<Table> TABLES =
      List.of(
          LifeTables.FITS,
          LifeTables.SURVIVAL,
          LifeTables.POLICY,
          LifeTables.REPAIRS,
          LifeTables.B_LIVES,
          LifeTables.STRESS,
          LifeTables.COEFFICIENTS,
          LifeTables.TREND_TESTS);

  private static final int MOST_POINTS = 120;
  private static final int MOST_ROWS = 200;
  private static final int MOST_MODES = 6;

  private final Newest<Latest> fits = new Newest<>(() -> new Latest(MOST_ROWS));
  private final Thinned refits = Thinned.along("ts");
  private final Newest<Thinned> survival = new Newest<>(() -> Thinned.along("age"));
  private final Newest<Thinned> repairs = new Newest<>(() -> Thinned.along("age"));

  /** The tables with few rows for a cohort. */
  private final Map<Table, Latest> small = new HashMap<>();

  void add(Row row) {
    Table table = row.table();
    if (table.equals(LifeTables.FITS)) {
      fits.placeFor(row).ifPresent(rows -> rows.add(row));
      if (Objects.equals(row.get("chosen"), true)
          && row.get("ts") != null
          && row.get("scale") != null) {
        refits.add(row, MOST_POINTS);
      }
    } else if (table.equals(LifeTables.SURVIVAL) || table.equals(LifeTables.REPAIRS)) {
      (table.equals(LifeTables.SURVIVAL) ? survival : repairs)
          .placeFor(row)
          .ifPresent(rows -> rows.add(row, MOST_POINTS));
    } else {
      small.computeIfAbsent(table, unused -> new Latest(MOST_ROWS)).add(row);
    }
  }

  double failures() {
    return fits.rows().rows().stream()
        .mapToDouble(row -> Values.number(row, "failures"))
        .max()
        .orElse(0);
  }

  /** The cohort that this is a mode of, if it is one. */
  Optional<String> whole() {
    return fits.rows().rows().stream()
        .filter(fit -> fit.get("mode") != null)
        .map(SavedFits::wholeCohort)
        .findFirst();
  }

  Map<String, Object> toJson(String name, List<CohortDigest> modes) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put(
        "fits",
        Values.objects(
            Stream.concat(Stream.of(this), modes.stream())
                .flatMap(each -> each.fits.rows().rows().stream())
                .toList()));
    json.put(
        "refits",
        Values.points(
            refits.rows(),
            List.of(
                "ts",
                "failures",
                "shape",
                "shape_low",
                "shape_high",
                "scale",
                "scale_low",
                "scale_high",
                "location")));
    json.put("survival", survivalPoints());
    json.put("repairs", Values.points(repairs.rows().rows(), List.of("age", "mcf", "low", "high")));
    json.put(
        "thinned", survival.rows().isThinned() || repairs.rows().isThinned() || refits.isThinned());
    for (Table table :
        List.of(
            LifeTables.POLICY,
            LifeTables.B_LIVES,
            LifeTables.STRESS,
            LifeTables.COEFFICIENTS,
            LifeTables.TREND_TESTS)) {
      json.put(table.name(), Values.objects(rowsOf(table)));
    }
    json.put("curves", curves(modes));
    json.put(
        "modes",
        modes.stream()
            .sorted(Comparator.comparingDouble(mode -> -mode.failures()))
            .flatMap(
                mode ->
                    mode
                        .used()
                        .map(
                            fit ->
                                Map.of(
                                    "name", Values.text(fit, "mode"),
                                    "survival", mode.survivalPoints(),
                                    "curve", Curves.of(fit, lifeOf(fit), Optional.empty())))
                        .stream())
            .limit(MOST_MODES)
            .toList());
    return json;
  }

  private List<Map<String, Object>> curves(List<CohortDigest> modes) {
    List<LifeDistribution> parts =
        modes.stream().flatMap(mode -> mode.used().stream()).map(CohortDigest::lifeOf).toList();
    Optional<Row> policy = rowsOf(LifeTables.POLICY).stream().findFirst();
    return fits.rows().rows().stream()
        .filter(fit -> fit.get("scale") != null || (SavedFits.isUsed(fit) && !parts.isEmpty()))
        .map(
            fit ->
                Curves.of(
                    fit,
                    fit.get("scale") == null ? new CompetingModes(parts) : lifeOf(fit),
                    policy))
        .toList();
  }

  private Map<String, Object> survivalPoints() {
    return Values.points(
        survival.rows().rows(),
        List.of(
            "age",
            "survival",
            "survival_low",
            "survival_high",
            "fitted",
            "fitted_low",
            "fitted_high"));
  }

  private Optional<Row> used() {
    return fits.rows().rows().stream()
        .filter(fit -> SavedFits.isUsed(fit) && fit.get("scale") != null)
        .findFirst();
  }

  private List<Row> rowsOf(Table table) {
    Latest rows = small.get(table);
    return rows == null ? List.of() : rows.rows();
  }

  private static LifeDistribution lifeOf(Row fit) {
    return SavedFits.parameters(fit).toDistribution();
  }
}
