package dev.wearline.transforms.decode;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/** Turns the rows of an asset register into its entries. */
@Internal
public final class RegisterDecoder {
  private final Map<Role, Field> fields = new EnumMap<>(Role.class);
  private final Map<Role, DateColumn> dates;
  private final RowFilter filter;
  private final Totals totals;
  private final TimeParser times;

  /** A name that the row does not give is empty, and a time is {@link DateColumn#NONE}. */
  public record Asset(String name, String cohort, String group, long installed, long retired) {}

  public RegisterDecoder(Sample sample, ReadOptions options) {
    Header header = sample.header();
    options.columns().forEach((role, name) -> fields.put(role, header.require(role, name)));
    dates = DateColumn.of(fields, sample, options);
    filter = new RowFilter(header, options, Numbers.of(sample, List.of(), options));
    totals = Totals.of(sample);
    times = new TimeParser("", options.timeZone(), DateOrder.UNKNOWN);
  }

  public List<DateColumn> dates() {
    return List.copyOf(dates.values());
  }

  public List<String> notes() {
    return dates.values().stream().flatMap(column -> column.notes().stream()).toList();
  }

  /** Whether the row meets the conditions. This may throw {@link BadRow}. */
  public boolean keeps(Cells cells) {
    return filter.keeps(cells, (row, column) -> times.read(row, column).time());
  }

  /** Decodes a row, or throws {@link BadRow}. */
  public Asset decode(Cells cells) {
    totals.check(cells);
    Asset asset =
        new Asset(
            name(Role.ASSET, cells),
            name(Role.COHORT, cells),
            name(Role.GROUP, cells),
            time(Role.START, cells),
            time(Role.END, cells));
    if (asset.name.isEmpty()) {
      throw BadRow.missing(requireNonNull(fields.get(Role.ASSET)).name());
    }
    if (asset.retired != DateColumn.NONE && asset.retired < asset.installed) {
      throw requireNonNull(dates.get(Role.END)).fault(cells, "is before the installation");
    }
    return asset;
  }

  private String name(Role role, Cells cells) {
    Field field = fields.get(role);
    return field == null ? "" : field.identifier(cells);
  }

  private long time(Role role, Cells cells) {
    DateColumn column = dates.get(role);
    return column == null ? DateColumn.NONE : column.read(cells);
  }
}
