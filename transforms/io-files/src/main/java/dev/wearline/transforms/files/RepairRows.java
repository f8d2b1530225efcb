package dev.wearline.transforms.files;

import dev.wearline.models.life.Repairs;
import dev.wearline.transforms.decode.LifeDecoder;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.table.Plurals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Turns each asset's repairs and the end of its watch, in any order, into stretches of its age. */
final class RepairRows {
  private final LifeTableFiles into;
  private final Map<List<String>, List<LifeDecoder.Lives>> byCohortAndAsset = new LinkedHashMap<>();

  RepairRows(LifeTableFiles into) {
    this.into = into;
  }

  void add(LifeDecoder.Lives row) {
    byCohortAndAsset
        .computeIfAbsent(List.of(row.cohort(), row.asset()), unused -> new ArrayList<>())
        .add(row);
  }

  boolean hasRows() {
    return !byCohortAndAsset.isEmpty();
  }

  /** Passes on each asset's last row, as the life that it still leads or has left service in. */
  void finish(Consumer<LifeDecoder.Lives> last) {
    String endsEarly = null;
    int open = 0;
    for (List<LifeDecoder.Lives> rows : byCohortAndAsset.values()) {
      rows.sort(
          Comparator.comparingDouble(LifeDecoder.Lives::age).thenComparing(row -> !row.failed()));
      double reached = 0;
      for (int i = 0; i < rows.size(); i++) {
        LifeDecoder.Lives row = rows.get(i);
        into.cohort(row.cohort())
            .addStretch(
                new Repairs.Key(row.asset(), 0, i),
                new Repairs.Stretch(
                    Math.max(reached, row.entry()), row.age(), row.failed() ? row.count() : 0));
        reached = row.age();
      }
      LifeDecoder.Lives end = rows.get(rows.size() - 1);
      last.accept(end);
      open += end.failed() && end.count() > 0 ? 1 : 0;
      if (endsEarly == null
          && end.failed()
          && rows.stream().filter(row -> !row.failed()).count() == 1) {
        endsEarly = end.asset();
      }
    }
    if (open > 0) {
      into.notes()
          .add(
              Plurals.count(open, "asset")
                  + " had no row for the end of the watch, which so ends at the last repair; if the watch went on, the rate is too high and seems to rise, so add a row that is no failure"
                  + (into.columns().containsKey(Role.END)
                      ? ", whose empty end stands for --asOf"
                      : ""));
    }
    if (!into.columns().containsKey(Role.ASSET)) {
      into.notes()
          .add("without --asset, each cohort's rows are taken as the repairs of one machine");
    } else if (endsEarly != null) {
      into.notes()
          .add(
              "asset "
                  + BadRow.shorten(endsEarly, 40)
                  + " has a failure after the end of its watch; ages must count from new, and not from the last repair");
    }
  }
}
