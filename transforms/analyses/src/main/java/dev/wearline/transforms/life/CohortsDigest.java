package dev.wearline.transforms.life;

import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.TableDigest;
import dev.wearline.transforms.view.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The fits, estimates and policy of the cohorts with the most failures. */
final class CohortsDigest implements TableDigest {
  private static final int MOST_KEPT = 300;
  private static final int MOST_SHOWN = 30;

  private final Map<String, CohortDigest> cohorts = new TreeMap<>();
  private boolean lostCohorts;

  @Override
  public Set<String> tables() {
    return CohortDigest.TABLES.stream().map(Table::name).collect(Collectors.toSet());
  }

  @Override
  public void add(Row row) {
    String name = Values.text(row, "cohort");
    if (cohorts.size() < MOST_KEPT || cohorts.containsKey(name)) {
      cohorts.computeIfAbsent(name, unused -> new CohortDigest()).add(row);
    } else {
      lostCohorts = true;
    }
  }

  @Override
  public Map<String, Object> toJson(List<String> notes) {
    Map<String, List<CohortDigest>> modes = new HashMap<>();
    Map<String, CohortDigest> wholes = new TreeMap<>();
    cohorts.forEach(
        (name, own) ->
            own.whole()
                .ifPresentOrElse(
                    whole -> modes.computeIfAbsent(whole, unused -> new ArrayList<>()).add(own),
                    () -> wholes.put(name, own)));
    if (wholes.size() > MOST_SHOWN || lostCohorts) {
      notes.add(
          "Life is shown for the "
              + Math.min(MOST_SHOWN, wholes.size())
              + " cohorts with the most failures, of "
              + (lostCohorts ? "the first " : "")
              + wholes.size()
              + ".");
    }
    return Map.of(
        "cohorts",
        wholes.entrySet().stream()
            .sorted(Comparator.comparingDouble(cohort -> -cohort.getValue().failures()))
            .limit(MOST_SHOWN)
            .map(
                cohort ->
                    cohort
                        .getValue()
                        .toJson(cohort.getKey(), modes.getOrDefault(cohort.getKey(), List.of())))
            .toList());
  }
}
