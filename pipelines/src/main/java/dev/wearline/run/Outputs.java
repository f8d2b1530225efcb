package dev.wearline.run;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.results.ResultFolder;
import dev.wearline.results.RunSummary;
import dev.wearline.transforms.input.InputFiles;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.values.PCollection;

/** The folders and servers that receive a run's tables. */
public record Outputs(List<ResultFolder> folders, List<Destination> servers, List<Table> tables)
    implements Closeable {
  /** Reaches the servers and makes the folders, so that a bad one is refused before the run. */
  public Outputs open() {
    servers.forEach(server -> server.prepare(tables));
    folders.forEach(ResultFolder::open);
    return this;
  }

  void writeToServers(PCollection<RowBlock> rows, boolean inputEnds) {
    for (int i = 0; i < servers.size(); i++) {
      rows.apply("WriteToServer" + i, servers.get(i).sink(tables, inputEnds));
    }
  }

  /** Sends rows that are at hand to the servers, without a pipeline. */
  public void send(List<RowBlock> blocks) throws IOException {
    for (Destination server : servers) {
      server.send(blocks);
    }
  }

  public void publish(RunSummary summary) throws IOException {
    String json = new ObjectMapper().writeValueAsString(summary.toJson(tables));
    servers.forEach(server -> server.publishSummary(json));
  }

  /** Where the engine's log goes: beside the results if they are in a local folder. */
  Location logFile() {
    return folders.isEmpty() || folders.get(0).location().path().startsWith("hdfs:")
        ? Location.of(System.getProperty("java.io.tmpdir"))
            .child("wearline-" + ProcessHandle.current().pid() + ".log")
        : folders.get(0).location().child(InputFiles.LOG_NAME);
  }

  @Override
  public void close() throws IOException {
    for (ResultFolder folder : folders) {
      folder.close();
    }
  }
}
