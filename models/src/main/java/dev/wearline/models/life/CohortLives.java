package dev.wearline.models.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import java.util.Collections;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All that is kept of one cohort's lives: their table, the mode of each failure where that is
 * known, and each asset's own record where assets are repaired. Like a table, it may hold a change.
 */
public final class CohortLives {
  private final LifeTable table;

  /** For each mode, the change that turns its lives from censored into failed. */
  private final SortedMap<String, LifeTable> modes = new TreeMap<>();

  private final Repairs repairs = new Repairs();

  public CohortLives() {
    this(new LifeTable());
  }

  public CohortLives(LifeTable table) {
    this.table = table;
  }

  public LifeTable table() {
    return table;
  }

  public Repairs repairs() {
    return repairs;
  }

  public Set<String> modes() {
    return Collections.unmodifiableSet(modes.keySet());
  }

  /**
   * Names the mode of some failures that the table has. With a count of 0, it only makes the mode
   * known.
   */
  public void addMode(String mode, double entry, double lastGood, double age, double count) {
    modes
        .computeIfAbsent(mode, unused -> new LifeTable())
        .addWeightedInterval(entry, lastGood, age, count)
        .addWeighted(entry, lastGood == age ? age : (lastGood + age) / 2, false, -count);
  }

  /**
   * Adds a stretch of a repaired asset's age. Where it ends in several failures, all but one have
   * no age of their own.
   */
  public void addStretch(Repairs.Key key, Repairs.Stretch stretch) {
    double ending = Math.min(1, stretch.failures());
    table
        .addWeighted(stretch.entry(), stretch.age(), true, ending)
        .addWeighted(stretch.entry(), stretch.age(), false, 1 - ending)
        .addWeighted(stretch.age(), stretch.age(), true, stretch.failures() - ending);
    repairs.put(key, stretch);
  }

  /** The lives, with the failures of all other modes as censored. */
  public LifeTable ofMode(String mode) {
    LifeTable own = table.withoutFailures();
    own.merge(failuresOf(mode));
    return own;
  }

  LifeTable failuresOf(String mode) {
    return modes.getOrDefault(mode, new LifeTable());
  }

  public void merge(CohortLives other) {
    table.merge(other.table);
    other.modes.forEach(
        (mode, change) -> modes.computeIfAbsent(mode, unused -> new LifeTable()).merge(change));
    repairs.merge(other.repairs);
  }

  /** Equal lives give equal bytes. */
  public void pack(Packer out) {
    table.pack(out);
    packBesideTable(out);
  }

  /** Takes less time than {@link #pack}, and unpacks to the same lives. */
  public void packUnsorted(Packer out) {
    table.packUnsorted(out);
    packBesideTable(out);
  }

  private void packBesideTable(Packer out) {
    repairs.pack(out.putNamed(modes, LifeTable::pack));
  }

  public static CohortLives unpack(Unpacker in) {
    CohortLives lives = new CohortLives(LifeTable.unpack(in));
    lives.modes.putAll(in.getNamed(LifeTable::unpack));
    lives.repairs.restore(in);
    return lives;
  }
}
