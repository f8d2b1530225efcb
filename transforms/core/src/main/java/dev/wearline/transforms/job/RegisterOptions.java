package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The keys under {@code assets} in a fleet file. */
@Internal
public final class RegisterOptions {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description = "A file with a row for each asset, a folder or a glob; one or a list.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--asset",
      required = true,
      paramLabel = "COLUMN",
      description = "Names the machine; one column or several.")
  private String asset = "";

  @Option(names = "--cohort", paramLabel = "COLUMN", description = "What kind the asset is.")
  private @Nullable String cohort;

  @Option(names = "--group", paramLabel = "COLUMN", description = "Where the asset stands.")
  private @Nullable String group;

  @Option(names = "--installed", paramLabel = "COLUMN", description = "When its first life began.")
  private @Nullable String installed;

  @Option(
      names = "--retired",
      paramLabel = "COLUMN",
      description = "When it left service; empty if it has not.")
  private @Nullable String retired;

  @Mixin private final TableOptions table = new TableOptions();
  @Mixin private final TimeOptions times = new TimeOptions();

  ReadOptions readOptions() {
    ReadOptions options =
        times
            .addTo(table.readOptions(List.of()))
            .withColumn(Role.ASSET, LogOptions.filled("asset", asset));
    options = InputOptions.withColumn(options, Role.COHORT, cohort);
    options = InputOptions.withColumn(options, Role.GROUP, group);
    options = InputOptions.withColumn(options, Role.START, installed);
    return InputOptions.withColumn(options, Role.END, retired);
  }
}
