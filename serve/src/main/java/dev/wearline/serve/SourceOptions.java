package dev.wearline.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.serve.models.ModelFolder;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.job.KafkaOptions;
import dev.wearline.transforms.kafka.KafkaAddress;
import dev.wearline.transforms.storage.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code serve} and {@code report} share. */
final class SourceOptions {
  @Mixin private final KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--models", paramLabel = "FOLDER", description = "Holds models as NAME.json.")
  private @Nullable String models;

  @Option(
      names = "--state",
      paramLabel = "FOLDER",
      description =
          "Where acknowledgements are kept. Default: .dashboard in the results, or for remote ones under ~/.wearline.")
  private @Nullable String state;

  Optional<ModelFolder> modelFolder(Consumer<String> log) {
    return Optional.ofNullable(models).map(folder -> new ModelFolder(Location.of(folder), log));
  }

  ResultPlaces places(List<String> results) {
    return new ResultPlaces(
        results.stream().filter(name -> !KafkaAddress.isOne(name)).map(Location::of).toList(),
        results.stream()
            .filter(KafkaAddress::isOne)
            .map(name -> KafkaAddress.parse(name, kafka))
            .toList());
  }

  /** Notes on the options that have no effect with these results. */
  void noteIdle(List<String> results, Terminal terminal) {
    terminal.notes(terminal.notesOn(KafkaOptions.idle(results)));
  }

  Location state(List<String> results) {
    String first = results.isEmpty() ? "" : results.get(0);
    if (state != null) {
      return Location.of(state);
    }
    return first.isEmpty() || KafkaAddress.isOne(first) || Location.of(first).local().isEmpty()
        ? Location.of(
            Path.of(
                System.getProperty("user.home"),
                ".wearline",
                UUID.nameUUIDFromBytes(first.getBytes(UTF_8)).toString()))
        : Location.of(first).child(".dashboard");
  }
}
