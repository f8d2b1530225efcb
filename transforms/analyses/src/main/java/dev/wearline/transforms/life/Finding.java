package dev.wearline.transforms.life;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.Weibull;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the later stages pass on: a model to score with, or a part of a table that spans all lanes.
 */
sealed interface Finding permits CohortModel, Finding.Recheck, Finding.Shortlist, Backtest {
  int MODEL = 0;
  int SHORTLIST = 1;
  int BACKTEST = 2;
  int RECHECK = 3;

  Codec<Finding> CODEC =
      Codec.of(
          (finding, out) -> finding.pack(out.putByte(tagOf(finding))),
          in ->
              switch (in.getByte()) {
                case MODEL -> CohortModel.unpack(in);
                case SHORTLIST -> new Shortlist(AsOf.unpack(in), in.getAll(AtRisk::unpack));
                case RECHECK -> Recheck.unpack(in);
                default -> Backtest.unpack(in);
              });

  void pack(Packer out);

  private static int tagOf(Finding finding) {
    if (finding instanceof CohortModel) {
      return MODEL;
    }
    return finding instanceof Recheck
        ? RECHECK
        : finding instanceof Shortlist ? SHORTLIST : BACKTEST;
  }

  /**
   * A fit on all lives so far, which must agree before the cohort's older fit raises an alert.
   *
   * @param weibull null if the fit no longer shows wear-out
   */
  record Recheck(String cohort, @Nullable Weibull weibull) implements Finding {
    @Override
    public void pack(Packer out) {
      out.putString(cohort).putBoolean(weibull != null);
      if (weibull != null) {
        weibull.pack(out);
      }
    }

    static Recheck unpack(Unpacker in) {
      return new Recheck(in.getString(), in.getBoolean() ? Weibull.unpack(in) : null);
    }
  }

  /** The assets most at risk in some cohorts. */
  record Shortlist(AsOf asOf, List<AtRisk> candidates) implements Finding {
    @Override
    public void pack(Packer out) {
      asOf.pack(out);
      out.putAll(candidates, AtRisk::pack);
    }
  }
}
