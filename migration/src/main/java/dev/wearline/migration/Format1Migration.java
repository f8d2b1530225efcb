package dev.wearline.migration;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wearline.graph.InitialState;
import dev.wearline.results.CheckpointFolder;
import dev.wearline.results.CheckpointMigration;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Migrates a checkpoint of format 1.
 *
 * <p>That format held the job as Java serialized it, with classes that are now gone, so no engine
 * can restore it. But the state inside is packed bytes that this release still reads. They are
 * copied out of the engine's files into an {@link InitialState}, from which a new job starts.
 */
public final class Format1Migration implements CheckpointMigration {
  /** Where the old checkpoint is left as it was. */
  private static final String ORIGINAL = "format-1";

  private static final String MODEL_CHECKSUM = "the model's checksum";

  @Override
  public int format() {
    return 1;
  }

  /** Format 1 has one text for each option, under its name with dashes. */
  @Override
  public JobSpec specOf(JsonNode job) {
    Map<String, List<String>> options = new TreeMap<>();
    for (Map.Entry<String, JsonNode> setting : job.path("settings").properties()) {
      List<String> value = List.of(setting.getValue().asText());
      if (setting.getKey().startsWith("--")) {
        options.put(setting.getKey().substring(2), value);
      } else if (setting.getKey().equals(MODEL_CHECKSUM)) {
        options.put(Attachments.checksumName("model"), value);
      }
    }
    return JobSpec.ofCommand(job.path("settings").path("command").asText(), options);
  }

  @Override
  public String migrate(Path folder, JobSpec spec) throws IOException {
    Path original = folder.resolve(ORIGINAL);
    Path state = folder.resolve(CheckpointFolder.INITIAL_STATE);
    Path engine = folder.resolve(CheckpointFolder.ENGINE);
    if (!Files.exists(state)) {
      Path draft = folder.resolve("." + CheckpointFolder.INITIAL_STATE);
      Location.of(draft).delete();
      Files.createDirectory(draft);
      if (requireNonNull(spec.analyses().get(spec.command()))
          .getOrDefault("runner", List.of())
          .contains("spark")) {
        SparkCheckpoint.copy(
            Location.of(engine.resolve("spark/spark-checkpoint")),
            new InitialState(Location.of(draft)),
            List.of(spec.command()));
      } else {
        FlinkCheckpoint.copy(engine.resolve("flink"), new InitialState(Location.of(draft)));
      }
      Files.move(draft, state, StandardCopyOption.ATOMIC_MOVE);
    }
    Files.createDirectories(original);
    Files.copy(
        folder.resolve("job.json"),
        original.resolve("job.json"),
        StandardCopyOption.REPLACE_EXISTING);
    moveIfThere(engine, original.resolve(CheckpointFolder.ENGINE));
    moveIfThere(
        folder.resolve("ledger"), folder.resolve(CheckpointFolder.STATUS).resolve(spec.command()));
    return Files.exists(state.resolve("source"))
        ? "Migrated the checkpoint from format 1. The old one is in "
            + original
            + ", which may be deleted."
        : "The checkpoint of format 1 holds no state of a running job, so the topic is read from its start.";
  }

  private static void moveIfThere(Path from, Path to) throws IOException {
    if (Files.exists(from)) {
      Files.createDirectories(requireNonNull(to.getParent()));
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
