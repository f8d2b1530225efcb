package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What a plan's files decode to, without a pipeline. */
record Decoded(List<Reading> readings, List<String> rejects) {
  static Decoded from(FilePlan plan) throws IOException {
    Decoded decoded = new Decoded(new ArrayList<>(), new ArrayList<>());
    for (Split split : plan.splits()) {
      try (SplitReader reader = new SplitReader(split)) {
        while (reader.step()) {
          reader.pass(
              decoded.readings::add,
              (source, line, item, reason, text) -> decoded.rejects.add(line + ": " + reason));
        }
      }
    }
    return decoded;
  }

  static Decoded from(Path file, ReadOptions options) throws IOException {
    return from(FilePlan.of(List.of(file.toString()), options));
  }

  /** Each reading as its time, asset, age, failure mark and measures. */
  List<String> lines() {
    return readings.stream()
        .map(
            reading ->
                Micros.toInstant(reading.time())
                    + " "
                    + reading.asset()
                    + " "
                    + reading.age(0)
                    + " "
                    + reading.failed()
                    + " "
                    + IntStream.range(0, reading.schema().measures().size())
                        .mapToObj(reading::measure)
                        .toList())
        .toList();
  }
}
