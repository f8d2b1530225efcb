package dev.wearline.transforms.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.mongodb.client.MongoClient;
import com.mongodb.client.model.ReplaceOneModel;
import com.mongodb.client.model.ReplaceOptions;
import dev.wearline.transforms.sink.RowJson;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.bson.BsonDateTime;
import org.bson.Document;
import org.jspecify.annotations.Nullable;

/**
 * Writes each table to a collection of its name. A document's {@code _id} is the row's key, and it
 * replaces any document with that key, so neither a rerun nor a recovery adds a duplicate.
 */
public final class WriteCollections extends PTransform<PCollection<RowBlock>, PDone> {
  private static final long serialVersionUID = 1;

  private final MongoAddress address;
  private final List<Table> tables;

  private final boolean finalOnly;

  private WriteCollections(MongoAddress address, List<Table> tables, boolean finalOnly) {
    this.finalOnly = finalOnly;
    this.address = address;
    this.tables = List.copyOf(tables);
  }

  public static WriteCollections to(MongoAddress address, List<Table> tables) {
    return new WriteCollections(address, tables, false);
  }

  /** For a stream that ends, where a running row could else outlast or replace a final one. */
  public WriteCollections withFinalRowsOnly() {
    return new WriteCollections(address, tables, true);
  }

  /** Writes rows that are at hand, without a pipeline. */
  @Internal
  public static void send(MongoAddress address, List<RowBlock> blocks) throws IOException {
    UpsertFn writer = new UpsertFn(address, blocks.stream().map(RowBlock::table).toList(), false);
    try {
      for (RowBlock block : blocks) {
        writer.process(block);
      }
    } finally {
      writer.close();
    }
  }

  @Override
  public PDone expand(PCollection<RowBlock> rows) {
    rows.apply("Upsert", ParDo.of(new UpsertFn(address, tables, finalOnly)));
    return PDone.in(rows.getPipeline());
  }

  static final class UpsertFn extends DoFn<RowBlock, Void> {
    private static final long serialVersionUID = 1;
    private static final int PATIENCE_SECONDS = 120;
    private static final ReplaceOptions UPSERT = new ReplaceOptions().upsert(true);

    private final MongoAddress address;
    private final List<Table> tables;
    private final boolean finalOnly;
    private transient @Nullable MongoClient client;

    UpsertFn(MongoAddress address, List<Table> tables, boolean finalOnly) {
      this.finalOnly = finalOnly;
      this.address = address;
      this.tables = tables;
    }

    @ProcessElement
    public void process(@Element RowBlock block) throws IOException {
      List<ReplaceOneModel<Document>> writes = writesOf(block);
      if (writes.isEmpty()) {
        return;
      }
      if (client == null) {
        client = address.connect(PATIENCE_SECONDS);
      }
      client.getDatabase(address.database()).getCollection(block.table().name()).bulkWrite(writes);
    }

    @Teardown
    public void close() {
      if (client != null) {
        client.close();
        client = null;
      }
    }

    List<ReplaceOneModel<Document>> writesOf(RowBlock block) throws IOException {
      List<ReplaceOneModel<Document>> writes = new ArrayList<>();
      for (Row row : tables.contains(block.table()) ? block.rows() : List.<Row>of()) {
        if (!(finalOnly && row.isProvisional())) {
          writes.add(
              new ReplaceOneModel<>(
                  new Document("_id", new String(RowJson.key(row), UTF_8)), document(row), UPSERT));
        }
      }
      return writes;
    }

    private static Document document(Row row) {
      Document document = new Document();
      for (int i = 0; i < row.table().columns().size(); i++) {
        Object cell = row.get(i);
        if (cell instanceof Boolean flag) {
          cell = flag ? 1 : 0;
        }
        document.put(
            row.table().columns().get(i).name(),
            cell instanceof Instant time ? new BsonDateTime(time.toEpochMilli()) : cell);
      }
      return document;
    }
  }
}
