package dev.wearline.models.life;

import java.io.Serializable;
import java.util.stream.Stream;

/**
 * A fitted distribution as the numbers of a table's row or a model's file.
 *
 * @param form {@code 2p} or {@code 3p} for Weibull's, another {@link Family}'s label, {@code
 *     defective-} before a family's label, or {@code power-law}
 * @param share the part of the population that can fail, which is 1 unless the form is defective
 */
public record LifeParameters(String form, double scale, double shape, double location, double share)
    implements Serializable {
  /** The form of all modes together, which has no parameters of its own. */
  public static final String MODES = "modes";

  public static final String POWER_LAW = "power-law";
  static final String DEFECTIVE = "defective-";

  /** Throws {@link IllegalArgumentException} for an unknown form or an impossible number. */
  public LifeDistribution toDistribution() {
    if (form.equals(POWER_LAW)) {
      return new PowerLaw(new Weibull(scale, shape, 0));
    }
    if (namesWeibull()) {
      return new Weibull(scale, shape, location);
    }
    for (Family family : Family.values()) {
      if (form.equals(family.label())) {
        return family.of(scale, shape);
      }
      if (form.equals(DEFECTIVE + family.label())) {
        return new Defective(share, family.of(scale, shape));
      }
    }
    throw new IllegalArgumentException("there is no form " + form);
  }

  /** Whether the form is one of the two of Weibull's own. */
  public boolean namesWeibull() {
    return Stream.of(Form.values()).map(Form::label).anyMatch(form::equals);
  }

  /** The numbers are NaN for several modes together. */
  public static LifeParameters of(String form, LifeDistribution life) {
    if (life instanceof Weibull own) {
      return new LifeParameters(form, own.scale(), own.shape(), own.location(), 1);
    }
    if (life instanceof Lognormal own) {
      return new LifeParameters(form, own.scale(), own.shape(), 0, 1);
    }
    if (life instanceof LogLogistic own) {
      return new LifeParameters(form, own.scale(), own.shape(), 0, 1);
    }
    if (life instanceof Defective own) {
      LifeParameters inner = of(form, own.life());
      return new LifeParameters(form, inner.scale, inner.shape, inner.location, own.share());
    }
    return life instanceof PowerLaw own ? of(form, own.first()) : unknown(form);
  }

  static LifeParameters unknown(String form) {
    return new LifeParameters(form, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }
}
