package dev.wearline.transforms.life;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.List;

/**
 * What a lane of assets tells a lane of cohorts, where lives come from a log.
 *
 * @param first the earliest time that the lane's input had since its last news; {@link
 *     Long#MAX_VALUE} if it had none
 * @param latest the latest such time
 * @param changes in the order in which they apply
 * @param names only in the last news
 */
record LogNews(
    Occasion occasion, long first, long latest, List<Change> changes, List<NameCheck.Name> names) {
  static final Codec<LogNews> CODEC = Codec.of(LogNews::pack, LogNews::unpack);

  enum Occasion {
    REGISTER,
    END_OF_PERIOD,
    REQUEST_FOR_RESULTS,
    END_OF_INPUT
  }

  record Change(LoggedLife life, boolean isTakenBack) {
    void pack(Packer out) {
      life.pack(out.putBoolean(isTakenBack));
    }

    static Change unpack(Unpacker in) {
      boolean isTakenBack = in.getBoolean();
      return new Change(LoggedLife.unpack(in), isTakenBack);
    }
  }

  void pack(Packer out) {
    out.putEnum(occasion)
        .putLong(first)
        .putLong(latest)
        .putAll(changes, Change::pack)
        .putAll(names, NameCheck.Name::pack);
  }

  static LogNews unpack(Unpacker in) {
    return new LogNews(
        in.getEnum(Occasion.values()),
        in.getLong(),
        in.getLong(),
        in.getAll(Change::unpack),
        in.getAll(NameCheck.Name::unpack));
  }
}
