package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every command reading users' files has. */
@Internal
public final class InputOptions {
  @Option(
      names = "--input",
      required = true,
      paramLabel = "PATH",
      description =
          "A file, a folder or a glob; repeatable. For jobs also kafka://HOST:PORT/TOPIC.")
  public List<String> inputs = new ArrayList<>();

  @Option(
      names = "--cohort",
      paramLabel = "COLUMN",
      description = "What kind the asset is. Default: one cohort, all.")
  private @Nullable String cohort;

  @Option(names = "--age", paramLabel = "COLUMN", description = "The asset's age, in any unit.")
  private @Nullable String age;

  @Option(
      names = "--failure",
      paramLabel = "COLUMN",
      description = "Marks a failure: 1, true, failed and the like.")
  private @Nullable String failure;

  @Option(
      names = "--failureValues",
      split = ",",
      paramLabel = "VALUE",
      description = "The values of --failure that mean a failure; all others mean none.")
  private List<String> failureValues = List.of();

  @Option(
      names = "--censored",
      paramLabel = "COLUMN",
      description = "The reverse of --failure: marks a row that is no failure.")
  private @Nullable String censored;

  @Mixin private final TableOptions table = new TableOptions();

  public ReadOptions readOptions() {
    ReadOptions options = table.readOptions(failureValues);
    options = withColumn(options, Role.CENSORED, censored);
    options = withColumn(options, Role.COHORT, cohort);
    options = withColumn(options, Role.AGE, age);
    options = withColumn(options, Role.FAILURE, failure);
    return options;
  }

  public static ReadOptions withColumn(ReadOptions options, Role role, @Nullable String column) {
    return column == null ? options : options.withColumn(role, column);
  }

  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "encoding is '" + name + "', but must be a name such as UTF-8 or windows-1251", e);
    }
  }
}
