package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The analysis that every fleet file gets beside its own, and that has no command. Its stages only
 * gather facts about the assets. The driver makes its tables, from those and the others' results.
 */
@Internal
public interface Overview extends Analysis {
  String NAME = "fleet";

  /** Another analysis of the job, whose rows hold its alerts and its opinions. */
  record Other(
      String name, InputRoles roles, Testimony testimony, FailureSample trainedOn, KeptRows rows) {}

  /** All rows of the overview's tables, and what the user should know about them. */
  record Answer(Map<Table, List<Row>> tables, List<String> warnings) {}

  /** The order of the given rows and repeats among them must change nothing. */
  Answer answer(KeptRows facts, List<Other> others, boolean inputHasEnded) throws IOException;
}
