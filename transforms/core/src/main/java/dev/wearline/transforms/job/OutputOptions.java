package dev.wearline.transforms.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say where results go. */
@Internal
public final class OutputOptions {
  @Option(
      names = "--output",
      paramLabel = "FOLDER",
      description =
          "Where the tables go; repeatable. Also s3://, hdfs://, kafka://HOST:PORT/PREFIX, postgresql://HOST/DATABASE or mongodb://HOST/DATABASE.")
  public List<String> outputs = new ArrayList<>();

  @Option(
      names = "--overwrite",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Replace the results in the folder, or the rows of our tables in PostgreSQL.")
  public boolean overwrite;

  @Option(names = "--format", paramLabel = "csv|jsonl|parquet", description = "Default: csv.")
  public String format = "csv";

  @Option(
      names = "--shards",
      paramLabel = "N",
      description = "Write each table as N part files in a folder.")
  public @Nullable Integer shards;

  @Mixin public final RejectLimit limit = new RejectLimit();

  /** The outputs as they may be shown and stored, without passwords. */
  public List<String> shown() {
    return outputs.stream().map(OutputOptions::shown).toList();
  }

  public static String shown(String output) {
    return Registry.sink(output).map(sink -> sink.shown(output)).orElse(output);
  }

  /** The outputs that are folders, and not servers. */
  public List<String> folders() {
    return outputs.stream().filter(name -> Registry.sink(name).isEmpty()).toList();
  }

  /** The same, or in each the folder with the section's name if there is one. */
  public List<String> folders(Optional<String> section) {
    return folders().stream()
        .map(
            folder ->
                section.isEmpty() || folder.isBlank()
                    ? folder
                    : folder.replaceFirst("/*$", "/") + section.get())
        .toList();
  }

  /** The outputs that are servers, each once. */
  public List<String> servers() {
    return outputs.stream().filter(name -> Registry.sink(name).isPresent()).distinct().toList();
  }

  /** The servers that have transactions. */
  public List<String> loaders() {
    return servers().stream().filter(name -> Registry.loader(name).isPresent()).toList();
  }

  /** The options that have no effect, where the command has these inputs. */
  public IdleOptions idle(List<String> inputs) {
    return new IdleOptions()
        .addIf(folders().isEmpty(), "no output is a folder", "format", "shards")
        .addIf(folders().isEmpty() && loaders().isEmpty(), "no output is a folder", "overwrite")
        .and(KafkaOptions.idle(Stream.concat(inputs.stream(), outputs.stream()).toList()));
  }
}
