package dev.wearline.run;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.results.ResultFolder;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.job.Loader;
import dev.wearline.transforms.job.OutputOptions;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.job.Sink;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.table.RowWriter;
import dev.wearline.transforms.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The folders and servers that receive the tables of one analysis or command.
 *
 * @param servers those that get rows as they come, which in a batch run leaves out the loads
 */
public record Outputs(
    List<ResultFolder> folders,
    List<Sink.Destination> servers,
    Loads loads,
    List<Table> tables,
    Mode mode)
    implements Closeable {

  /** How the tables are written. */
  public enum Mode {
    /** As whole files, at the end. */
    WHOLE,
    /** As part files, while the run lasts. */
    LIVE
  }

  /**
   * Checks the options and the folders, and changes nothing yet.
   *
   * @param section the name that the tables go under, if they share the outputs with others
   * @param inputs the files that must not be replaced
   * @param isResumed whether the run adds to what it has written to one of the options' outputs
   */
  public static Outputs claim(
      OutputOptions options,
      KafkaOptions kafka,
      Optional<String> section,
      List<Table> own,
      List<Location> inputs,
      Mode mode,
      Predicate<String> isResumed) {
    options.limit.check();
    int shards = options.shards == null ? 0 : Choices.atLeastOne("shards", options.shards);
    if (shards > 0 && mode != Mode.WHOLE) {
      throw new IllegalArgumentException(
          "shards is for input that ends; a live run writes a part as rows fall due");
    }
    List<Table> tables =
        Stream.concat(own.stream(), Stream.of(Rejects.TABLE, Quality.TABLE)).distinct().toList();
    TableFormat format = TableFormat.named(options.format);
    Map<Location, ResultFolder> folders = new LinkedHashMap<>();
    for (int i = 0; i < options.folders().size(); i++) {
      ResultFolder folder =
          new ResultFolder(
              options.folders(section).get(i),
              new ResultFolder.Request(
                  format,
                  shards,
                  tables,
                  mode != Mode.WHOLE,
                  options.overwrite,
                  isResumed.test(options.folders().get(i)),
                  inputs));
      folders.put(folder.location(), folder);
    }
    List<Sink.Destination> servers =
        options.servers().stream()
            .filter(name -> mode == Mode.LIVE || Registry.loader(name).isEmpty())
            .map(name -> Registry.sink(name).orElseThrow().at(name, section, kafka))
            .toList();
    Loads loads =
        new Loads(
            options.loaders().stream()
                .map(
                    name ->
                        new Loader.Place(name, section, options.overwrite && !isResumed.test(name)))
                .toList());
    return new Outputs(List.copyOf(folders.values()), servers, loads, tables, mode);
  }

  /** Claims and opens the outputs of a command that has them to itself. */
  public static Outputs open(
      OutputOptions options, KafkaOptions kafka, List<Table> own, List<Location> inputs, Mode mode)
      throws IOException {
    Outputs outputs = claim(options, kafka, Optional.empty(), own, inputs, mode, folder -> false);
    open(List.of(outputs));
    return outputs;
  }

  /**
   * Reaches the servers and makes the folders. A bad one is refused before any result is removed.
   */
  public static void open(List<Outputs> all) throws IOException {
    all.forEach(outputs -> outputs.servers.forEach(server -> server.prepare(outputs.tables)));
    all.forEach(outputs -> outputs.loads.check(outputs.tables));
    all.forEach(outputs -> outputs.folders.forEach(ResultFolder::open));
    for (Outputs outputs : all) {
      if (outputs.mode == Mode.LIVE) {
        outputs.loads.startLive(outputs.tables);
        for (ResultFolder folder : outputs.folders) {
          folder.startParts();
        }
      }
    }
  }

  /** Sends rows that are at hand to the servers, without a pipeline. */
  public void send(List<RowBlock> blocks, boolean finalOnly) throws IOException {
    for (Sink.Destination server : servers) {
      try (RowWriter writer = server.writer(tables, finalOnly)) {
        for (RowBlock block : blocks) {
          writer.write(block);
        }
        writer.flush();
      }
    }
  }

  /**
   * Writes a table that the driver makes, and not the pipeline.
   *
   * @param sent the rows that the servers have already
   */
  void replace(Table table, List<Row> rows, List<Row> sent) throws IOException {
    for (ResultFolder folder : folders) {
      if (mode == Mode.WHOLE) {
        TableFolder staged = folder.staged();
        new TableFolder(staged.folder(), staged.format(), staged.shards(), List.of(table))
            .write(blocksOf(rows.stream())::forEach);
      } else {
        folder.parts(true).replace(table, rows);
      }
    }
    if (!servers.isEmpty()) {
      Set<Row> known = Set.copyOf(sent);
      send(blocksOf(rows.stream().filter(row -> !known.contains(row))), true);
    }
  }

  private static List<RowBlock> blocksOf(Stream<Row> rows) {
    List<RowBlock> blocks = new ArrayList<>();
    RowBuffer buffer = new RowBuffer(new Counts(), blocks::add);
    rows.forEachOrdered(buffer::add);
    buffer.flush();
    return blocks;
  }

  /** Sends a summary to the servers. */
  public void publish(Map<String, Object> summary) throws IOException {
    for (Sink.Destination server : servers) {
      server.publishSummary(new ObjectMapper().writeValueAsString(summary));
    }
  }

  @Override
  public void close() throws IOException {
    for (ResultFolder folder : folders) {
      folder.close();
    }
  }
}
