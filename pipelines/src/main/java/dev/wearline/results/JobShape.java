package dev.wearline.results;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What decides the steps of a job's graph, and how often that has changed.
 *
 * @param ids by its name, the id under which each analysis's state is saved. One that was added to
 *     a running job has the number of that change in its id, so it never gets the state of a
 *     dropped one.
 * @param servers the outputs that are no folders, without passwords
 * @param changes how often the analyses or the servers have changed
 * @param generation how often the state was taken out of the engine's checkpoints for that
 */
public record JobShape(
    int readers, SortedMap<String, String> ids, List<String> servers, int changes, int generation) {

  /** The shape of a new job. */
  public static JobShape of(int readers, Set<String> analyses, List<String> servers) {
    SortedMap<String, String> ids = new TreeMap<>();
    analyses.forEach(name -> ids.put(name, name));
    return new JobShape(readers, ids, servers, 0, 0);
  }

  /** The shape with which this job resumes. */
  public JobShape changedTo(Set<String> analyses, List<String> newServers, boolean needsTransfer) {
    if (analyses.equals(ids.keySet()) && newServers.equals(servers)) {
      return this;
    }
    SortedMap<String, String> newIds = new TreeMap<>();
    analyses.forEach(name -> newIds.put(name, ids.getOrDefault(name, name + "-" + (changes + 1))));
    return new JobShape(
        readers, newIds, newServers, changes + 1, generation + (needsTransfer ? 1 : 0));
  }

  /** Whether the analysis joined the job after its first start. */
  public boolean wasAdded(String analysis) {
    return !analysis.equals(ids.get(analysis));
  }

  /** The name that this generation gives to one of the checkpoint's folders. */
  String folder(String kind) {
    return generation == 0 ? kind : kind + "-" + generation;
  }
}
