package dev.wearline.transforms.life;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the later stages pass on: a model to score with, or a part of a table that spans all lanes.
 */
sealed interface Finding permits CohortModel, Finding.Recheck, Finding.Shortlist, Backtest {
  int MODEL = 0;

  /** Format 1 sent a shortlist without the lives. */
  int BARE_SHORTLIST = 1;

  int BACKTEST = 2;
  int RECHECK = 3;
  int SHORTLIST = 4;

  Codec<Finding> CODEC =
      Codec.of(
          (finding, out) -> finding.pack(out.putByte(tagOf(finding))),
          in ->
              switch (in.getByte()) {
                case MODEL -> CohortModel.unpack(in);
                case BARE_SHORTLIST ->
                    new Shortlist(AsOf.unpack(in), in.getAll(AtRisk::unpack), Map.of());
                case SHORTLIST ->
                    new Shortlist(
                        AsOf.unpack(in),
                        in.getAll(AtRisk::unpack),
                        in.getNamed(CohortLives::unpack));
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
   * @param prognosis null if there is no usable fit any more
   */
  record Recheck(String cohort, @Nullable Prognosis prognosis) implements Finding {
    @Override
    public void pack(Packer out) {
      Prognosis.pack(prognosis, out.putString(cohort));
    }

    static Recheck unpack(Unpacker in) {
      return new Recheck(in.getString(), Prognosis.unpack(in));
    }
  }

  /**
   * The assets most at risk in some cohorts, and the lives by which those are compared with others.
   */
  record Shortlist(AsOf asOf, List<AtRisk> candidates, Map<String, CohortLives> lives)
      implements Finding {
    @Override
    public void pack(Packer out) {
      asOf.pack(out);
      out.putAll(candidates, AtRisk::pack).putNamed(lives, CohortLives::packUnsorted);
    }
  }
}
