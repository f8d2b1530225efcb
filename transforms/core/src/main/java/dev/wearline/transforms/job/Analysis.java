package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.opinion.FailureSample;
import dev.wearline.transforms.opinion.Testimony;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.view.LifeEnd;
import dev.wearline.transforms.view.Priorities;
import dev.wearline.transforms.view.TableDigest;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;

/**
 * One kind of analysis. The command line, the fleet file and its schema, {@code init}, {@code
 * export}, the sinks and the page all learn of it from here.
 *
 * <p>picocli's {@code @Command} on the class gives its name and help, and {@code @Option} fields
 * its options and their defaults. A {@code page.js} and a {@code plots.js} beside the class join
 * the page's scripts. To register the class, name it in this interface's file under {@code
 * META-INF/services}.
 *
 * <p>Workers make their own instance from the job's spec. So {@link #attach}, {@link #needed} and
 * {@link #plan} must give the same wherever they run, and touch no file themselves.
 */
@Internal
public interface Analysis {
  /** Every table that it can write. Two may share a name, if their columns tell them apart. */
  List<Table> tables();

  /** Reads the files that its options name. It is called once the options are set. */
  default void attach(Attachments attachments) {}

  /** Leaves out the roles that it does not need, so that their cells reject none of its rows. */
  ReadOptions needed(ReadOptions options);

  /** Whether {@code --measures} says what it reads. */
  default boolean takesMeasures() {
    return true;
  }

  /** Whether one of its own options was given as a time, which {@code --timeZone} applies to. */
  default boolean readsTimes() {
    return false;
  }

  /**
   * Whether it needs only each asset's own order. Its first stage must then be an {@code
   * AssetOperator}, and on a live input no asset waits for another.
   */
  default boolean ordersByAsset() {
    return false;
  }

  /**
   * Whether it takes the events and the register, through {@code WithLog}. It then needs no
   * readings, unless it orders them by asset.
   */
  default boolean readsLog() {
    return false;
  }

  /** Earlier readings, to go before the input. */
  default List<String> history() {
    return List.of();
  }

  /** Refuses, where the job starts, what could not be done at its end. */
  default void checkBeforeRun(boolean inputEnds) {}

  /** Throws {@link IllegalArgumentException}, with the option's name first, for a bad option. */
  AnalysisPlan plan(AnalysisInput input);

  /**
   * Those of its own options that its saved state does not depend on, without dashes. A resumed job
   * may change them.
   */
  default Set<String> changeable() {
    return Set.of();
  }

  /** Those of its own options that would have no effect. */
  default IdleOptions idleOptions(InputRoles roles) {
    return new IdleOptions();
  }

  /** What the user should know about the input, once it has been read. */
  default List<String> warnings(InputRoles roles, Counts counts) {
    return List.of();
  }

  /** Shows the short result of a finished run. */
  void show(KeptRows results, Counts counts, Display display) throws IOException;

  /** Writes what it gives beside its tables, once those are in place. */
  default void saveBeside(KeptRows results, InputRoles roles, Display display) throws IOException {}

  /** What {@code init} proposes for an input with these roles. */
  Proposal propose(InputRoles roles);

  /** What the page keeps of its tables. */
  List<TableDigest> digests(Priorities priorities);

  /** How its results bear on the table {@code assets} of a fleet file. */
  default Testimony testimony() {
    return Testimony.NONE;
  }

  /** The failures that its model learned from. Only the driver asks, so it may read a file. */
  default FailureSample trainedOn() {
    return new FailureSample(List.of());
  }

  /** The failure or renewal that a row tells of, if it is of one of its own tables. */
  default Optional<LifeEnd> lifeEndIn(Row row) {
    return Optional.empty();
  }

  /**
   * An analysis's entry in the draft of a fleet file.
   *
   * @param options a YAML mapping on one line
   * @param lacks what the user must add before it can run; empty if it runs as it is
   */
  record Proposal(String options, String lacks) {
    public static Proposal readyIf(boolean ready, String lacks) {
      return new Proposal("{}", ready ? "" : lacks);
    }
  }
}
