package dev.wearline.transforms.kafka;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.models.anomaly.DetectorKind;
import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.Golden;
import dev.wearline.transforms.anomaly.FlagAnomalies;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.life.ForecastLives;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.mongo.MongoAddress;
import dev.wearline.transforms.mongo.WriteCollections;
import dev.wearline.transforms.order.Feed;
import dev.wearline.transforms.predict.Predict;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.reading.SmallFleet;
import dev.wearline.transforms.sink.PartFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.sink.WriteParts;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.MeterRows;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.options.ExperimentalOptions;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Beside the state, Spark's checkpoint holds the job's functions, source and coders as Java
 * serialized them, and Flink's holds the source and the coders. So their classes, fields and
 * serializable lambdas are a format too.
 */
class SavedJobTest {
  private static final KafkaAddress TOPIC = KafkaAddress.parse("kafka://127.0.0.1:9092/t");

  @TempDir Path folder;

  private Pipeline everyLiveJob() throws IOException {
    Path history = Files.writeString(folder.resolve("history.csv"), "cycle,failed,heat\n1,0,20\n");
    PipelineOptions options = PipelineOptionsFactory.create();
    ExperimentalOptions.addExperiment(options.as(ExperimentalOptions.class), "use_deprecated_read");
    Pipeline pipeline = Pipeline.create(options);
    ReadOptions roles = ReadOptions.defaults().withColumn(Role.AGE, "cycle").withDelimiter(',');
    MessageDecoder decoder = MessageDecoder.fromSample("t", roles, List.of(), List.of());
    Feed<ReadingBlock> feed =
        pipeline
            .apply(
                ReadTopic.of(new TopicPlan(TOPIC, roles, List.of(0L), List.of(), decoder))
                    .withHistory(FilePlan.ofHistory(List.of(history.toString()), roles)))
            .feed();
    List<PCollection<RowBlock>> results = new ArrayList<>();
    results.add(
        feed.apply("Stats", SummarizeFleet.over(List.of("1d", "all")).withGroups(List.of("1-2"))));
    results.add(feed.apply("Life", ForecastLives.create()));
    for (DetectorKind kind : DetectorKind.values()) {
      results.add(feed.apply(kind.label(), FlagAnomalies.using(kind.defaults())));
    }
    results.add(feed.apply("Predict", Predict.with(SmallFleet.heatModel())));
    PCollection<RowBlock> rows =
        PCollectionList.of(results).apply(Flatten.pCollections()).apply(new MeterRows());
    List<Table> tables = List.of(Alerts.TABLE);
    rows.apply(
        WriteParts.to(
            List.of(new PartFolder(Location.of("/results"), TableFormat.CSV, tables, true))));
    rows.apply(WriteTopics.to(TOPIC, tables));
    rows.apply(WriteCollections.to(MongoAddress.parse("mongodb://127.0.0.1/results"), tables));
    return pipeline;
  }

  private byte[] serializedParts() throws IOException {
    Map<String, Serializable> parts = new TreeMap<>();
    everyLiveJob()
        .traverseTopologically(
            new Pipeline.PipelineVisitor.Defaults() {
              @Override
              public CompositeBehavior enterCompositeTransform(TransformHierarchy.Node node) {
                if (node.getTransform() instanceof Read.Unbounded<?> read) {
                  parts.put("source", read.getSource());
                  parts.put("mark coder", read.getSource().getCheckpointMarkCoder());
                  parts.put("turn coder", read.getSource().getOutputCoder());
                  return CompositeBehavior.DO_NOT_ENTER_TRANSFORM;
                }
                return CompositeBehavior.ENTER_TRANSFORM;
              }

              @Override
              public void visitPrimitiveTransform(TransformHierarchy.Node node) {
                if (node.getTransform() instanceof ParDo.MultiOutput<?, ?> step) {
                  parts.put(node.getFullName(), step.getFn());
                  node.getInputs()
                      .values()
                      .forEach(input -> parts.put(node.getFullName() + " input", input.getCoder()));
                }
              }
            });
    return new Packer()
        .putNamed(parts, (part, out) -> out.putBytes(SerializableUtils.serializeToByteArray(part)))
        .toBytes();
  }

  private static Map<String, Class<?>> open(byte[] parts) {
    return new Unpacker(parts)
        .getNamed(
            in ->
                SerializableUtils.deserializeFromByteArray(in.getBytes(), "a part of the job")
                    .getClass());
  }

  @Test
  void theJobInACheckpointOfFormat1OpensWithTheSameSteps() throws Exception {
    Map<String, Class<?>> saved = open(Golden.fixture("job-1", this::serializedParts));

    assertThat(saved.get("source"), is(TopicSource.class));
    assertThat(saved, is(open(serializedParts())));
  }
}
