package dev.wearline.cli;

import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Destination;
import dev.wearline.run.Outputs;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where results go. */
final class OutputOptions {
  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description =
          "Where the tables go; repeatable. Also hdfs://, kafka://HOST:PORT/PREFIX or mongodb://HOST/DATABASE.")
  List<String> outputs = new ArrayList<>();

  @Option(
      names = "--overwrite",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Replace the results in the folder.")
  private boolean overwrite;

  @Option(names = "--format", paramLabel = "csv|jsonl|parquet", description = "Default: csv.")
  private String format = "csv";

  @Option(
      names = "--shards",
      paramLabel = "N",
      description = "Write each table as N part files in a folder.")
  private @Nullable Integer shards;

  @Mixin private final RejectLimit limit = new RejectLimit();

  /** How the tables are written. */
  enum Mode {
    /** As whole files, at the end. */
    WHOLE,
    /** As part files, while the run lasts. */
    LIVE,
    /** As more part files of an earlier run. */
    RESUMED
  }

  /** Checks the options, folders and topics, and then makes them. */
  Outputs claim(List<Table> own, List<Location> inputs, KafkaOptions kafka, Mode mode)
      throws IOException {
    limit.check();
    if (shards != null && shards < 1) {
      throw new IllegalArgumentException("shards is " + shards + ", but must be at least 1");
    }
    if (shards != null && mode != Mode.WHOLE) {
      throw new IllegalArgumentException(
          "shards is for input that ends; a live run writes a part as rows fall due");
    }
    List<Table> tables = Stream.concat(own.stream(), Stream.of(Rejects.TABLE)).distinct().toList();
    ResultFolder.Request request =
        new ResultFolder.Request(
            Choices.pick(
                "format",
                format,
                Map.of(
                    "csv",
                    TableFormat.CSV,
                    "jsonl",
                    TableFormat.JSONL,
                    "parquet",
                    TableFormat.PARQUET)),
            shards == null ? 0 : shards,
            tables,
            mode != Mode.WHOLE,
            overwrite || mode == Mode.RESUMED,
            inputs);
    Map<Location, ResultFolder> folders = new LinkedHashMap<>();
    outputs.stream()
        .filter(name -> !Destination.isOne(name))
        .map(name -> new ResultFolder(name, request))
        .forEach(folder -> folders.put(folder.location(), folder));
    List<Destination> topics =
        outputs.stream()
            .filter(Destination::isOne)
            .distinct()
            .map(name -> Destination.of(name, kafka::address))
            .toList();
    Outputs claimed = new Outputs(List.copyOf(folders.values()), topics, tables).open();
    if (mode != Mode.WHOLE) {
      for (ResultFolder folder : claimed.folders()) {
        folder.startParts(mode == Mode.RESUMED);
      }
    }
    return claimed;
  }

  /** Says how the rows fared and where the results are, and returns the exit status. */
  int conclude(RunSummary summary, List<Row> firstRejects, Terminal terminal) {
    return limit.conclude(summary, firstRejects, shown(), terminal);
  }

  boolean allowsRejects(Counts counts) {
    return limit.allows(counts);
  }

  List<String> shown() {
    return outputs.stream().map(Destination::shown).toList();
  }
}
