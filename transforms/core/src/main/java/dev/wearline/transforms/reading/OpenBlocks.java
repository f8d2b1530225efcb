package dev.wearline.transforms.reading;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Packs a lane's readings into blocks as they come. A topic's partitions are each in order but
 * interleave, so several blocks are open at once. Only readings that fit none are held and sorted.
 *
 * <p>A lane holds a block from its first reading to its last. Blocks are kept small, so that of
 * each sorted stretch of the input only a short piece is in memory at a time.
 */
final class OpenBlocks {
  private static final int MOST_OPEN = 12;
  private static final int MOST_VALUES = 1 << 15;

  /**
   * The blocks stand in falling order of their last readings, so the first block that can take a
   * reading is the closest in time.
   */
  private final List<ReadingBlock.Builder> open = new ArrayList<>();

  private final List<Reading> stragglers = new ArrayList<>();
  private final Consumer<ReadingBlock> blocks;
  private final int mostRows;

  OpenBlocks(int valuesInARow, Consumer<ReadingBlock> blocks) {
    this.blocks = blocks;
    mostRows = Math.max(16, MOST_VALUES / valuesInARow);
  }

  /** Returns how many readings this has passed on. */
  int add(Reading reading) {
    for (int i = 0; i < open.size(); i++) {
      ReadingBlock.Builder block = open.get(i);
      if (Reading.ORDER.compare(block.last(), reading) <= 0) {
        block.add(reading);
        if (block.rows() < mostRows) {
          return 0;
        }
        blocks.accept(open.remove(i).build());
        return mostRows;
      }
    }
    if (open.size() < MOST_OPEN) {
      open.add(new ReadingBlock.Builder(reading));
    } else {
      stragglers.add(reading);
    }
    return 0;
  }

  /** Passes on all readings so far, and starts afresh. */
  void drain() {
    int loose = stragglers.size();
    for (ReadingBlock.Builder block : open) {
      // Shuffled input leaves blocks of a few readings that span all its time.
      if (block.rows() < loose / MOST_OPEN) {
        block.build().cursor(UnaryOperator.identity()).forEachRemaining(stragglers::add);
      } else {
        blocks.accept(block.build());
      }
    }
    open.clear();
    if (loose > 0) {
      List<Reading> sorted = stragglers.stream().sorted(Reading.ORDER).toList();
      stragglers.clear();
      sorted.forEach(this::add);
      drain();
    }
  }
}
