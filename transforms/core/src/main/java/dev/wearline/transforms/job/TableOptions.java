package dev.wearline.transforms.job;

import dev.wearline.transforms.decode.CellRules;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.ReadOptions;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a table is written, and which of its rows to read. */
@Internal
public final class TableOptions {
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

  ReadOptions readOptions(List<String> failureValues) {
    ReadOptions options =
        ReadOptions.defaults()
            .withCellRules(
                new CellRules(
                    where.stream().map(Condition::parse).toList(), missing, failureValues, ""));
    options = sheet == null ? options : options.withSheet(sheet);
    options = header == null ? options : options.withHeader(header);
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
    return encoding == null ? options : options.withEncoding(InputOptions.charset(encoding));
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
}
