package dev.wearline.run;

import dev.wearline.graph.Job;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.job.KeptRows;
import dev.wearline.transforms.job.SourcePlan;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A way to run a job's pipeline and deliver its files: whole at the end, or in parts meanwhile. */
interface Execution extends AnalysisRun.Commit, Closeable {
  /** Returns, once the input has ended, the rows that were kept of each analysis. */
  List<KeptRows> execute(EngineRun engine, Job job, SourcePlan source, Location logFile)
      throws IOException;

  /** Delivers what must arrive for all analyses at once, before each is committed. */
  default void load(List<KeptRows> results, List<RunSummary> summaries) throws IOException {}
}
