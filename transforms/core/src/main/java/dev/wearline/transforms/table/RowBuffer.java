package dev.wearline.transforms.table;

import dev.wearline.models.binary.Packer;
import dev.wearline.transforms.spill.Payload;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;

/** Gathers rows of any tables into blocks, and counts them. */
@Internal
public final class RowBuffer {
  private static final int BLOCK_BYTES = 256 << 10;

  private final Counts counts;
  private final Consumer<RowBlock> output;
  private final Map<String, Pending> pending = new LinkedHashMap<>();

  private static final class Pending {
    final Table table;
    final Packer bytes = new Packer();
    int rows;

    Pending(Table table) {
      this.table = table;
    }
  }

  public RowBuffer(Counts counts, Consumer<RowBlock> output) {
    this.counts = counts;
    this.output = output;
  }

  public void add(Row row) {
    Pending block = pending.computeIfAbsent(row.table().name(), name -> new Pending(row.table()));
    row.pack(block.bytes);
    block.rows++;
    if (block.bytes.size() >= BLOCK_BYTES) {
      emit(block);
    }
  }

  Counts counts() {
    return counts;
  }

  public void count(String name, long amount) {
    counts.add(name, amount);
  }

  /** Emits the rows that are waiting. */
  public void flush() {
    pending.values().forEach(this::emit);
  }

  /** Emits the rows that are waiting, and then the totals so far under the given origin. */
  public void flushWithCounts(String origin) {
    flush();
    Packer totals = new Packer();
    counts.toRows(origin).forEach(row -> row.pack(totals));
    if (totals.size() > 0) {
      output.accept(new RowBlock(Counts.TABLE, Payload.of(totals.toBytes())));
    }
  }

  private void emit(Pending block) {
    if (block.rows > 0) {
      output.accept(new RowBlock(block.table, Payload.of(block.bytes.toBytes())));
      counts.addRows(block.table, block.rows);
      block.bytes.clear();
      block.rows = 0;
    }
  }
}
