package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.CellRules;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description =
          "Read only the rows that meet it, as in quality=Good or 'rpm>=100'; repeatable.")
  private List<String> where = List.of();

  @Option(
      names = "--missing",
      split = ",",
      order = 90,
      paramLabel = "VALUE",
      description = "More words and codes that mean missing, as in -9999.")
  private List<String> missing = List.of();

  @Option(
      names = "--sheet",
      order = 90,
      paramLabel = "NAME",
      description = "Default: the visible sheet that has the named columns.")
  private @Nullable String sheet;

  @Option(
      names = "--header",
      order = 90,
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Whether text or a sheet has a header. Default: from the file.")
  private @Nullable Boolean header;

  @Option(
      names = "--delimiter",
      order = 90,
      paramLabel = "CHAR",
      description = "A character, tab or space. Default: from the file.")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      order = 90,
      paramLabel = "point|comma",
      description = "The decimal mark. Default: from the file.")
  private @Nullable String decimal;

  @Option(
      names = "--encoding",
      order = 90,
      paramLabel = "NAME",
      description = "Default: UTF-8, UTF-16 or Windows-1252, from the file.")
  private @Nullable String encoding;

  public ReadOptions readOptions() {
    ReadOptions options =
        ReadOptions.defaults()
            .withCellRules(
                new CellRules(
                    where.stream().map(Condition::parse).toList(), missing, failureValues, ""));
    options = sheet == null ? options : options.withSheet(sheet);
    options = header == null ? options : options.withHeader(header);
    options = withColumn(options, Role.CENSORED, censored);
    options = withColumn(options, Role.COHORT, cohort);
    options = withColumn(options, Role.AGE, age);
    options = withColumn(options, Role.FAILURE, failure);
    if (delimiter != null) {
      options =
          options.withDelimiter(
              character("delimiter", delimiter, Map.of("tab", "\t", "\\t", "\t", "space", " ")));
    }
    if (decimal != null) {
      options =
          options.withDecimalMark(
              character("decimal", decimal, Map.of("point", ".", "comma", ",")));
    }
    return encoding == null ? options : options.withEncoding(charset(encoding));
  }

  public static ReadOptions withColumn(ReadOptions options, Role role, @Nullable String column) {
    return column == null ? options : options.withColumn(role, column);
  }

  private static char character(String option, String value, Map<String, String> names) {
    String text = names.getOrDefault(value, value);
    if (text.length() != 1) {
      throw new IllegalArgumentException(
          option
              + " is '"
              + value
              + "', but must be one character, or one of "
              + new TreeSet<>(names.keySet()));
    }
    return text.charAt(0);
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
