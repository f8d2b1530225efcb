package dev.wearline.transforms.decode;

import dev.wearline.models.life.Covariate;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the condition that a life ran under, from the columns of the covariates. */
final class Conditions {
  private final List<Covariate> terms;
  private final Map<String, Field> fields = new LinkedHashMap<>();

  Conditions(List<Covariate> terms, Sample sample) {
    this.terms = terms;
    for (String column : Covariate.columnsOf(terms)) {
      Field field = sample.header().require("covariates", column);
      List<String> values = sample.present(field.index());
      if (!values.isEmpty() && values.stream().noneMatch(Numbers::isNumberInSomeStyle)) {
        throw new InputException(
            "the covariate "
                + field.name()
                + " holds no numbers; fit each of its values apart with --cohort, or give each a column of 0 and 1");
      }
      fields.put(column, field);
    }
  }

  Collection<Field> fields() {
    return fields.values();
  }

  /** Throws {@link BadRow} if a term has no value in the row. */
  List<Double> read(Cells cells, Numbers numbers, Missing missing) {
    if (terms.isEmpty()) {
      return List.of();
    }
    List<Double> values = new ArrayList<>(fields.size());
    fields.forEach(
        (column, field) -> {
          double value = missing.covers(cells, field) ? Double.NaN : numbers.read(cells, field);
          if (Double.isNaN(value)) {
            throw BadRow.missing(field.name());
          }
          for (Covariate term : terms) {
            if (term.column().equals(column) && Double.isNaN(term.of(value))) {
              throw new BadRow(
                  field.name(), cells.text(field.index()), "gives no value of " + term.term());
            }
          }
          values.add(value);
        });
    return values;
  }
}
