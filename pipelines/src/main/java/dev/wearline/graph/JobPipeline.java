package dev.wearline.graph;

import dev.wearline.transforms.job.SourceSteps;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.table.MeterRows;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.WriteRowsFn;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;

/**
 * The pipeline of every job, from any source and on every runner: read once, run each analysis's
 * stages, and write its rows.
 *
 * <p>Flink finds state by the names of the steps, so {@code CheckpointFormatTest} holds those.
 */
public final class JobPipeline {
  private JobPipeline() {}

  /** Writes an analysis's rows to folders. Its steps' names must start with the prefix. */
  public interface FileWriting {
    void write(int analysis, String prefix, PCollection<RowBlock> rows);
  }

  public static void build(Pipeline pipeline, Job job, SourceSteps source, FileWriting files) {
    List<StageOutput<ReadingBlock>> inputs =
        source.read(pipeline.begin(), job.launch.lanes(), new Recipes.OfSource(job.text));
    for (int analysis = 0; analysis < inputs.size(); analysis++) {
      analyze(job, analysis, inputs.get(analysis), files);
    }
  }

  /** Writes a live job's rows to part files as they fall due, and reports to the driver. */
  public static FileWriting inParts(Job job) {
    return (analysis, prefix, rows) ->
        WriteRowsFn.write(
            prefix + "WriteParts",
            rows.apply(prefix + "Meter", new MeterRows()),
            new Recipes.OfParts(job.text, analysis));
  }

  /** A batch job's rows, and with them the opinions that its overview needs. */
  public static PCollection<RowBlock> withOpinions(
      Job job, int analysis, String prefix, PCollection<RowBlock> rows) {
    return job.witnesses(analysis).isEmpty()
        ? rows
        : rows.apply(prefix + "Opinions", ParDo.of(new AddOpinionsFn(job.text, analysis)))
            .setCoder(RowBlock.CODER);
  }

  private static void analyze(
      Job job, int analysis, StageOutput<ReadingBlock> input, FileWriting files) {

    String prefix = job.launch.ids().get(analysis) + "/";
    PCollection<RowBlock> results =
        job.stages(analysis)
            .run(
                input.feed(),
                prefix,
                stage -> new Recipes.OfStage(job.text, analysis, stage.name()));
    PCollection<RowBlock> rows =
        PCollectionList.of(input.rows())
            .and(results)
            .apply(prefix + "AllRows", Flatten.pCollections());
    List<String> servers = job.serversOfWorkers(analysis);
    for (int i = 0; i < servers.size(); i++) {
      WriteRowsFn.write(
          prefix + "WriteToServer" + i,
          rows,
          new Recipes.OfServer(job.text, analysis, job.forWorkers(servers.get(i))));
    }
    files.write(analysis, prefix, rows);
  }
}
