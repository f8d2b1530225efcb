package dev.wearline.transforms.decode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The columns of a wide table that are measures: the named ones, else the layout's, else all that
 * hold measures.
 */
final class MeasureColumns {
  final List<Field> fields = new ArrayList<>();

  /** Whether they were chosen by what they hold. */
  final boolean areGuessed;

  private final Sample sample;
  private final ReadOptions options;
  private final Map<Integer, ColumnKind> kinds = new HashMap<>();

  /** The unused columns are those without a role. */
  MeasureColumns(
      Sample sample, Header header, Layout layout, ReadOptions options, List<Integer> unused) {
    this.sample = sample;
    this.options = options;
    boolean counters = options.wearCounters() && !layout.wearCounters().isEmpty();
    List<String> named =
        options.measures().orElse(counters ? layout.wearCounters() : layout.measures());
    named.stream()
        .flatMap(name -> header.find(name).stream())
        .map(layout::respelled)
        .distinct()
        .forEach(fields::add);
    areGuessed = options.measures().isEmpty() && !counters && fields.isEmpty();
    for (int column : areGuessed ? unused : List.<Integer>of()) {
      String name = header.names().get(column);
      // A column of quality may say Bad throughout, as a sensor's does while that is down.
      if (kindOf(column).isMeasure()
          && (!QualityHints.namesQuality(name) || sample.isNumeric(column))) {
        fields.add(header.require("measures", name));
      }
    }
  }

  List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  List<Measure> readers() {
    return fields.stream()
        .map(
            field -> {
              ColumnKind kind = kindOf(field.index());
              return new Measure(
                  field,
                  options.categoriesOf(field.name()),
                  kind.unit(),
                  kind.type() != ColumnKind.Type.NUMBER,
                  options.categoriesInAnyCase());
            })
        .toList();
  }

  private ColumnKind kindOf(int column) {
    return kinds.computeIfAbsent(column, unused -> judge(sample.present(column)));
  }

  /** A column that has only the user's words for missing so far will have numbers. */
  private ColumnKind judge(List<String> present) {
    Missing missing = new Missing(options.cellRules().missing());
    List<String> values = present.stream().filter(value -> !missing.has(value)).toList();
    return values.isEmpty() && !present.isEmpty()
        ? new ColumnKind(ColumnKind.Type.NUMBER, "")
        : ColumnKind.of(values);
  }
}
