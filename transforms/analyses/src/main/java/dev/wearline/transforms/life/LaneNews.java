package dev.wearline.transforms.life;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.CohortLives;
import dev.wearline.models.life.LifeTable;
import java.util.List;
import java.util.Map;

/** What a lane of assets tells the lanes of cohorts. */
sealed interface LaneNews {
  int CENSUS = 0;

  /** Format 1 sent life tables alone. */
  int BARE_CHANGE = 1;

  int CHANGE = 2;

  Codec<LaneNews> CODEC =
      Codec.of(
          LaneNews::pack,
          in ->
              switch (in.getByte()) {
                case CENSUS -> Census.unpack(in);
                case BARE_CHANGE ->
                    new PeriodChange(in.getLong(), in.getNamed(LaneNews::unpackBareTable));
                default -> new PeriodChange(in.getLong(), in.getNamed(CohortLives::unpack));
              });

  void pack(Packer out);

  static CohortLives unpackBareTable(Unpacker in) {
    return new CohortLives(LifeTable.unpack(in));
  }

  /** How the lane's readings in one period changed the life tables of some cohorts. */
  record PeriodChange(long end, Map<String, CohortLives> byCohort) implements LaneNews {
    @Override
    public void pack(Packer out) {
      out.putByte(CHANGE).putLong(end).putNamed(byCohort, CohortLives::packUnsorted);
    }
  }

  /** The lane's assets that have not failed, at the end of a live period or of the input. */
  record Census(boolean isFinal, List<Survivor> survivors) implements LaneNews {
    @Override
    public void pack(Packer out) {
      out.putByte(CENSUS).putBoolean(isFinal).putAll(survivors, Survivor::pack);
    }

    private static Census unpack(Unpacker in) {
      return new Census(in.getBoolean(), in.getAll(Survivor::unpack));
    }
  }

  /** An asset whose life has not ended in a failure. */
  record Survivor(String asset, String cohort, double age, long heardAt) {
    void pack(Packer out) {
      out.putString(asset).putString(cohort).putDouble(age).putLong(heardAt);
    }

    static Survivor unpack(Unpacker in) {
      return new Survivor(in.getString(), in.getString(), in.getDouble(), in.getLong());
    }
  }
}
