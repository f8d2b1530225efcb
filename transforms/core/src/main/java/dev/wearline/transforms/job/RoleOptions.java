package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import java.time.ZoneId;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which columns of timed readings mean what. */
@Internal
public final class RoleOptions {
  @Option(
      names = "--asset",
      paramLabel = "COLUMN",
      description = "Names the machine; one column or several. Default: the file's name.")
  private @Nullable String asset;

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "One column, or DATE,TIME. Default: row n is n seconds after 1970-01-01.")
  private @Nullable String time;

  @Option(
      names = "--sequence",
      paramLabel = "COLUMN",
      description = "Orders rows with equal times. Default: their order in the input.")
  private @Nullable String sequence;

  @Option(
      names = "--group",
      paramLabel = "COLUMN",
      description = "Where the asset stands. Default: the cohort.")
  private @Nullable String group;

  @Option(
      names = "--failureAge",
      paramLabel = "COLUMN",
      description = "The asset fails when its age equals this column.")
  private @Nullable String failureAge;

  @Option(
      names = "--runToFailure",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Each asset's last row is its failure.")
  private boolean runToFailure;

  @Option(
      names = "--measures",
      split = ",",
      paramLabel = "COLUMN",
      description = "Default: the layout's, else every other numeric column.")
  private @Nullable List<String> measures;

  @Option(names = "--label", paramLabel = "COLUMN", description = "Marks the known anomalies.")
  private @Nullable String label;

  @Option(
      names = "--tag",
      paramLabel = "COLUMN",
      description = "Long form: names the measure that a row has a value of.")
  private @Nullable String tag;

  @Option(
      names = "--value",
      paramLabel = "COLUMN",
      description =
          "Long form: holds that value; of several, the first that is filled. Default: value.")
  private @Nullable String value;

  @Option(
      names = "--tagPattern",
      paramLabel = "REGEX",
      description = "Splits a tag by the groups asset and measure.")
  private String tagPattern = "";

  @Mixin private final TimeOptions times = new TimeOptions();

  public ReadOptions addTo(ReadOptions base) {
    ReadOptions options = times.addTo(base.withRunToFailure(runToFailure));
    options = InputOptions.withColumn(options, Role.ASSET, asset);
    options = InputOptions.withColumn(options, Role.TIME, time);
    options = InputOptions.withColumn(options, Role.SEQUENCE, sequence);
    options = InputOptions.withColumn(options, Role.GROUP, group);
    options = InputOptions.withColumn(options, Role.FAILURE_AGE, failureAge);
    options = InputOptions.withColumn(options, Role.LABEL, label);
    options = InputOptions.withColumn(options, Role.TAG, tag);
    options = InputOptions.withColumn(options, Role.VALUE, value);
    options = options.withCellRules(options.cellRules().withTagPattern(tagPattern));
    if (measures != null) {
      options =
          options.withMeasures(
              measures.stream().map(String::strip).filter(name -> !name.isEmpty()).toList());
    }
    return options;
  }

  public ZoneId zone() {
    return times.zone();
  }
}
