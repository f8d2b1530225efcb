package dev.wearline.transforms.opinion;

import java.util.List;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How an analysis's results bear on the state of an asset. Its alerts count without a witness.
 *
 * @param watchesSilence whether it raises alerts of the kind {@code silent}
 * @param horizon the age within which its risks hold; NaN if it does not say
 */
@Internal
public record Testimony(
    Basis basis, List<Witness> witnesses, boolean watchesSilence, double horizon) {
  /** Each cohort has a horizon of its own. */
  public static final double UNEVEN = 0;

  public static final Testimony NONE = of(Basis.NOTHING, List.of());

  /** What an analysis judges by. */
  public enum Basis {
    /** It judges the whole asset, by its sensors. */
    SENSORS,
    /** It judges each measure alone, and says nothing of the asset as a whole. */
    ONE_MEASURE,
    /** It flags sudden moves of single measures, which a change of load causes too. */
    JUMPS,
    AGE,
    NOTHING
  }

  public Testimony(Basis basis, List<Witness> witnesses, boolean watchesSilence) {
    this(basis, witnesses, watchesSilence, Double.NaN);
  }

  public Testimony within(double age) {
    return new Testimony(basis, witnesses, watchesSilence, age);
  }

  public static Testimony of(Basis basis, List<Witness> witnesses) {
    return new Testimony(basis, witnesses, false);
  }
}
