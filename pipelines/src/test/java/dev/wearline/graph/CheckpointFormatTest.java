package dev.wearline.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.order.Stage;
import dev.wearline.transforms.stream.StreamSource;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.io.UnboundedSource;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.reflect.DoFnSignatures;
import org.junit.jupiter.api.Test;

/**
 * Spark restores a job's functions, source and coders as Java serialized them, and Flink finds
 * state by the names of steps. Whoever changes either list here breaks users' checkpoints.
 */
class CheckpointFormatTest {
  private static final Path MODEL =
      Path.of(
          System.getProperty("wearline.home"),
          "transforms/src/test/resources/golden/weibull-1.json");

  private static Job everyAnalysis() {
    Map<String, Map<String, List<String>>> analyses = new HashMap<>();
    Registry.analysisNames().forEach(name -> analyses.put(name, Map.of()));
    analyses.put("predict", Map.of("model", List.of(MODEL.toString())));
    analyses.put("trend", Map.of("limit", List.of("heat=90")));
    JobSpec spec =
        JobSpec.ofFleet(
            Map.of(
                "input",
                List.of("kafka://127.0.0.1:9092/t"),
                "output",
                List.of("out", "kafka://127.0.0.1:9092/r", "mongodb://u:secret@127.0.0.1/d")),
            analyses);
    Attachments attachments = Attachments.none();
    List<ConfiguredAnalysis> configured = spec.configure(attachments, Path.of("/work"));
    InputRoles roles =
        new InputRoles(Layout.CUSTOM, Map.of(Role.AGE, "hours"), List.of("heat"), false);
    Launch launch =
        new Launch(
            spec.withoutPasswords(),
            "/work",
            attachments,
            Collections.nCopies(configured.size(), roles),
            List.copyOf(spec.analyses().keySet()),
            "",
            16,
            2,
            100,
            "/status",
            "",
            "",
            "",
            Engine.Bucketing.NOTHING);
    return Job.of(launch, configured, configured.stream().map(each -> each.plan(roles)).toList());
  }

  /** The functions, source and coders of the job's pipeline, by the names of their steps. */
  private static Map<String, List<Serializable>> partsByStep(Job job) {
    PipelineOptions options =
        PipelineOptionsFactory.fromArgs("--experiments=use_deprecated_read").create();
    Pipeline pipeline = Pipeline.create(options);
    JobPipeline.build(
        pipeline,
        job,
        (begin, lanes, pollers) -> StreamSource.read(begin, pollers, job.analyses.size(), lanes),
        JobPipeline.inParts(job));
    Map<String, List<Serializable>> parts = new TreeMap<>();
    pipeline.traverseTopologically(
        new Pipeline.PipelineVisitor.Defaults() {
          @Override
          public CompositeBehavior enterCompositeTransform(TransformHierarchy.Node node) {
            if (node.getTransform() instanceof Read.Unbounded<?> read) {
              UnboundedSource<?, ?> source = read.getSource();
              parts.put(
                  node.getFullName(),
                  List.of(source, source.getCheckpointMarkCoder(), source.getOutputCoder()));
              return CompositeBehavior.DO_NOT_ENTER_TRANSFORM;
            }
            return CompositeBehavior.ENTER_TRANSFORM;
          }

          @Override
          public void visitPrimitiveTransform(TransformHierarchy.Node node) {
            if (node.getTransform() instanceof ParDo.MultiOutput<?, ?> step) {
              List<Serializable> own = new ArrayList<>(List.of(step.getFn()));
              node.getInputs().values().forEach(input -> own.add(input.getCoder()));
              parts.put(node.getFullName(), own);
            }
          }
        });
    return parts;
  }

  @Test
  void theGraphHoldsOnlyTheShellClassesWithTheirFields() throws IOException {
    Set<String> classes = new TreeSet<>();
    try (ObjectOutputStream out =
        new ObjectOutputStream(OutputStream.nullOutputStream()) {
          @Override
          protected void writeClassDescriptor(ObjectStreamClass type) {
            if (type.getName().matches("dev\\.wearline\\..*|.*Lambda.*")) {
              classes.add(
                  type.getName().replace("dev.wearline.", "")
                      + Stream.of(type.getFields())
                          .map(field -> " " + field.getName())
                          .collect(Collectors.joining()));
            }
          }
        }) {
      out.writeObject(partsByStep(everyAnalysis()));
    }
    assertThat(
        classes,
        contains(
            "graph.Recipes$OfParts analysis launch",
            "graph.Recipes$OfServer analysis address launch",
            "graph.Recipes$OfSource launch",
            "graph.Recipes$OfStage analysis launch name",
            "transforms.order.Batch$BatchCoder",
            "transforms.order.KeyByLaneFn",
            "transforms.order.Saved$SavedCoder",
            "transforms.order.StreamingStageFn inboxSpec laneSpec recipe",
            "transforms.stream.Poll$PollCoder",
            "transforms.stream.StreamSource reader recipe",
            "transforms.stream.StreamSource$CheckpointCoder",
            "transforms.stream.StreamSource$SeparateFn",
            "transforms.table.MeterRows$CountFn",
            "transforms.table.PackedCoder",
            "transforms.table.RowBlock$BlockCoder",
            "transforms.table.WriteRowsFn recipe"));
  }

  @Test
  void theStatefulStepsKeepTheirNames() {
    Map<String, List<Serializable>> parts = partsByStep(everyAnalysis());
    parts
        .values()
        .removeIf(own -> own.get(0) instanceof DoFn<?, ?> step && !DoFnSignatures.usesState(step));
    assertThat(
        parts.keySet(),
        contains(
            "Read",
            "anomalies/anomaly-flags/Process",
            "anomalies/anomaly-metrics/Process",
            "health/health-metrics/Process",
            "health/health-scores/Process",
            "life/life-fits/Process",
            "life/life-fleet/Process",
            "life/life-forecasts/Process",
            "life/life-lives/Process",
            "predict/predictions/Process",
            "stats/stats-assets/Process",
            "stats/stats-windows/Process",
            "trend/trends/Process"));
  }

  @Test
  void aWorkerMakesTheSameJobFromTheLaunchAlone() {
    Job job = everyAnalysis();
    Job onWorker = Job.parse(job.text.replace(MODEL.toString(), "/no/such/model.json"));

    assertThat(job.text, not(containsString("secret")));
    assertThat(onWorker.launch.roles(), is(job.launch.roles()));
    for (int i = 0; i < job.analyses.size(); i++) {
      assertThat(onWorker.keptTables(i), is(job.keptTables(i)));
      assertThat(
          onWorker.stages(i).all().stream().map(Stage::name).toList(),
          is(job.stages(i).all().stream().map(Stage::name).toList()));
    }
  }
}
