package dev.wearline.graph;

import dev.wearline.engine.Engine;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.JobSpec;
import java.util.List;

/**
 * A job's spec, with all that was settled when it started. As JSON it is in the pipeline's graph
 * and so in the engines' checkpoints, which makes its fields part of the checkpoint format.
 *
 * @param spec has no passwords
 * @param workingFolder where the spec's relative paths start
 * @param roles those that each analysis took
 * @param sourcePlan a live source's plan, in base 64
 * @param ids the id under which each analysis's state is saved
 * @param readers how many workers share the reading of a live source
 * @param pollMillis how long a live source's rows gather into blocks
 * @param statusFolder where a live job's workers report to the driver
 * @param initialState the folder of an {@link InitialState}; empty if the job starts with none
 * @param checkpoints the folder of the engine's checkpoints; empty if it takes none
 * @param buckets the folder for state in buckets; empty if there is none
 * @param bucketing which state is written there
 */
public record Launch(
    JobSpec spec,
    String workingFolder,
    Attachments attachments,
    List<InputRoles> roles,
    List<String> ids,
    String sourcePlan,
    int lanes,
    int readers,
    long pollMillis,
    String statusFolder,
    String initialState,
    String checkpoints,
    String buckets,
    Engine.Bucketing bucketing) {}
