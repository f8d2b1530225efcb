package dev.wearline.cli;

import dev.wearline.models.life.Covariate;
import dev.wearline.transforms.decode.LifeShape;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.life.AfterFailure;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options of {@code fit} for tables of repairs, and of lives under stress. */
final class LifeShapeOptions {
  @Option(
      names = "--afterFailure",
      paramLabel = "continue",
      description =
          "The rows are each --asset's repairs and the end of its watch, with ages since new.")
  private String afterFailure = "stop";

  @Option(
      names = "--covariates",
      split = ",",
      paramLabel = "TERM",
      description = "ln(age) is linear in these: COLUMN, log(COLUMN) or arrhenius(CELSIUS).")
  private List<String> covariates = List.of();

  @Option(
      names = "--at",
      split = ",",
      paramLabel = "COLUMN=VALUE",
      description = "The condition that the fits are for. Default: each column's mean.")
  private List<String> at = List.of();

  LifeShape shape() {
    boolean isOfRepairs =
        Choices.pick("afterFailure", afterFailure, AfterFailure.values()) == AfterFailure.CONTINUE;
    if (isOfRepairs && !covariates.isEmpty()) {
      throw new IllegalArgumentException(
          "covariates does not go with --afterFailure=continue; compare conditions with --cohort");
    }
    return new LifeShape(
        covariates.stream()
            .filter(term -> !term.isBlank())
            .map(Covariate::parse)
            .distinct()
            .toList(),
        isOfRepairs);
  }

  /** The stated value of each column that has one. */
  Map<String, Double> condition() {
    List<Covariate> terms = shape().covariates();
    if (terms.isEmpty() && !at.isEmpty()) {
      throw new IllegalArgumentException("at needs --covariates, whose columns it gives values");
    }
    Map<String, Double> values = new HashMap<>();
    for (String pair : at) {
      int sign = pair.lastIndexOf('=');
      String name = ColumnNames.simplify(pair.substring(0, Math.max(0, sign)));
      List<Covariate> own =
          terms.stream()
              .filter(term -> sign > 0 && ColumnNames.simplify(term.column()).equals(name))
              .toList();
      if (own.isEmpty()) {
        throw new IllegalArgumentException(
            "at has '"
                + pair
                + "', but takes COLUMN=VALUE for the columns "
                + String.join(", ", Covariate.columnsOf(terms)));
      }
      double value = numberOf(pair.substring(sign + 1));
      for (Covariate term : own) {
        if (Double.isNaN(term.of(value))) {
          throw new IllegalArgumentException(
              "at has '" + pair + "', which gives no value of " + term.term());
        }
        values.put(term.column(), value);
      }
    }
    return values;
  }

  /** Says which columns are taken at their means. */
  Optional<String> note() {
    Set<String> stated = condition().keySet();
    List<String> open =
        Covariate.columnsOf(shape().covariates()).stream()
            .filter(column -> !stated.contains(column))
            .toList();
    return open.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the fits are for the mean of "
                + String.join(" and ", open)
                + " in each cohort; state a condition with --at");
  }

  /** A saved model has no covariates, so its users must hear what it holds for. */
  Optional<String> warningOfAModel() {
    return covariates.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the model holds only for "
                + (at.isEmpty()
                    ? "the mean of " + String.join(",", covariates)
                    : String.join(",", at))
                + ", whatever an asset's own condition is");
  }

  private static double numberOf(String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }
}
