package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/** How one input will be read. The analyses go by their places in the job. */
@Internal
public interface SourcePlan extends SourceSteps {
  /** The input in a few words, such as "3 files". */
  String description();

  InputRoles roles(int analysis);

  /** What stands in for the asset and the time if no column gives them, such as "(file name)". */
  Map<Role, String> standIns();

  /** What the user should know about how the input is read. */
  List<String> notes(int analysis);

  IdleOptions idleOptions(int analysis);

  /** The files that the run reads, and that its output therefore must not replace. */
  List<Location> files();

  /** The source's own counts for the summary. */
  default List<String> countNames() {
    return List.of();
  }

  /**
   * What the user should know about the input, as far as it has been read. Each warning stands
   * under a key, which stays the same while its figures grow.
   */
  default Map<String, String> warnings(Counts counts) {
    return Map.of();
  }

  /** The most readers that can share a live input. */
  default int mostReaders() {
    return 1;
  }

  /** What workers and a resumed run need of a live source's plan. */
  default byte[] toBytes() {
    return new byte[0];
  }
}
