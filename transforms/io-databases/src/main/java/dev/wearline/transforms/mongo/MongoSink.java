package dev.wearline.transforms.mongo;

import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.Sink;
import dev.wearline.transforms.table.RowWriter;
import dev.wearline.transforms.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** A MongoDB database as an output: a collection for each table. */
@Internal
public final class MongoSink implements Sink {
  @Override
  public Set<String> schemes() {
    return Set.of("mongodb", "mongodb+srv");
  }

  @Override
  public String shown(String address) {
    return MongoAddress.parse(address).toString();
  }

  @Override
  public Destination at(String address, Optional<String> section, KafkaOptions kafka) {
    return new Database(MongoAddress.parse(address), section.map(name -> name + "_").orElse(""));
  }

  private record Database(MongoAddress address, String prefix) implements Destination {
    @Override
    public void prepare(List<Table> tables) {
      address.check(
          Stream.concat(tables.stream().map(Table::name), Stream.of("summary"))
              .map(name -> prefix + name)
              .toList());
    }

    @Override
    public RowWriter writer(List<Table> tables, boolean inputEnds) {
      return new CollectionWriter(address, prefix, tables, inputEnds);
    }

    @Override
    public void publishSummary(String json) {
      address.writeSummary(prefix + "summary", json);
    }
  }
}
