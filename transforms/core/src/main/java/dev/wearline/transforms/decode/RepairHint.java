package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells when the rows of a life table look like the repairs of a few assets, and not like lives.
 */
final class RepairHint {
  private static final Pattern NAMES_ASSETS =
      Pattern.compile(
          "id|(asset|unit|system|machine|serial|equipment|vehicle|engine)(id|no|number)?");

  /** Separate lives show the pattern by chance in fewer than one table of so many. */
  private static final double ODDS = 50;

  private record Seen(double age, boolean isCensored) {}

  private RepairHint() {}

  static Optional<String> of(
      Sample sample, Map<Role, Field> fields, Numbers numbers, @Nullable YesNoColumn failures) {
    Field age = fields.get(Role.AGE);
    Optional<Field> asset =
        Optional.ofNullable(fields.get(Role.ASSET))
            .or(
                () ->
                    sample.names().stream()
                        .filter(name -> NAMES_ASSETS.matcher(ColumnNames.simplify(name)).matches())
                        .flatMap(name -> sample.header().find(name).stream())
                        .filter(field -> !fields.containsValue(field))
                        .findFirst());
    if (age == null
        || asset.isEmpty()
        || fields.containsKey(Role.ENTRY)
        || fields.containsKey(Role.LAST_GOOD)) {
      return Optional.empty();
    }
    Map<String, List<Seen>> byAsset = new LinkedHashMap<>();
    for (List<String> row : sample.rows()) {
      Cells cells = column -> column < row.size() ? row.get(column) : "";
      seen(cells, age, numbers, failures)
          .ifPresent(
              seen ->
                  byAsset
                      .computeIfAbsent(asset.get().identifier(cells), unused -> new ArrayList<>())
                      .add(seen));
    }
    byAsset.remove("");
    byAsset.values().removeIf(rows -> rows.size() < 2);
    return countFromNew(byAsset.values())
        ? Optional.of(
            "asset "
                + BadRow.shorten(byAsset.keySet().iterator().next(), 40)
                + " has several rows whose ages overlap, and each is taken as a life of its own; if they are its repairs, with ages since new, pass --afterFailure=continue"
                + (fields.containsKey(Role.ASSET)
                    ? ""
                    : " " + ColumnNames.option("asset", asset.get().name())))
        : Optional.empty();
  }

  private static Optional<Seen> seen(
      Cells cells, Field age, Numbers numbers, @Nullable YesNoColumn failures) {
    try {
      return Optional.of(
          new Seen(
              numbers.readAge(cells, age),
              failures != null
                  && Objects.equals(failures.read(cells, new Missing(List.of())), false)));
    } catch (BadRow rejectedLater) {
      return Optional.empty();
    }
  }

  /** Either each asset's ages rise from row to row, or its one censored row has the highest. */
  private static boolean countFromNew(Collection<List<Seen>> assets) {
    double orders = 1;
    double places = 1;
    for (List<Seen> rows : assets) {
      for (int i = 1; i < rows.size(); i++) {
        double rise = rows.get(i).age - rows.get(i - 1).age;
        orders = rise < 0 ? 0 : Math.min(ODDS, rise > 0 ? orders * (i + 1) : orders);
      }
      List<Seen> ends = rows.stream().filter(Seen::isCensored).toList();
      boolean endsLast =
          ends.size() == 1 && rows.stream().noneMatch(row -> row.age > ends.get(0).age);
      places = endsLast ? Math.min(ODDS, places * rows.size()) : 0;
    }
    return Math.max(orders, places) >= ODDS;
  }
}
