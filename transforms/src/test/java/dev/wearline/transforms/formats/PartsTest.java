package dev.wearline.transforms.formats;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartsTest {
  @TempDir Path folder;

  private static TableFile open(Path file) throws IOException {
    return TableFiles.open(Location.of(file), FormatHints.ofCsv(Set.of("a", "b"))).orElseThrow();
  }

  private static List<String> records(TableFile file, List<Part> parts) throws IOException {
    List<String> records = new ArrayList<>();
    for (Part part : parts) {
      try (RecordReader reader = file.open(part)) {
        while (reader.next()) {
          records.add(reader.line() + ":" + reader.raw());
        }
      }
    }
    return records;
  }

  @Test
  void thePartsOfATextHoldEveryRecordOnceWithItsLine() throws IOException {
    Random random = new Random(64);
    List<String> rare = List.of("\r", "\n\n", ",\"x\ny\"\n", "9".repeat(500) + "\n", "\t \r\n");
    for (int round = 0; round < 150; round++) {
      StringBuilder text = new StringBuilder("a,b\n");
      String usual = random.nextBoolean() ? "\n" : "\r\n";
      for (int row = 0; row < 300; row++) {
        text.append(row).append(',').append(random.nextInt(9999));
        text.append(random.nextInt(150) == 0 ? rare.get(random.nextInt(rare.size())) : usual);
      }
      TableFile file = open(Files.writeString(folder.resolve("rows.csv"), text));
      List<Part> parts = file.split(20 + random.nextInt(300));

      assertThat(parts.size(), greaterThan(2));
      assertThat(records(file, parts), is(records(file, List.of(file.whole()))));
    }
  }

  @Test
  void aLargeFileOfJsonHasTheColumnsOfAllItsPartsInOrder() throws IOException {
    Path path = folder.resolve("large.jsonl");
    String usual = "{\"a\":1,\"o\":null,\"n\":null,\"b\":\"" + "x".repeat(1000) + "\"}\n";
    try (Writer out = Files.newBufferedWriter(path)) {
      out.write(usual.repeat((int) (2 * Part.USUAL_BYTES / usual.length())));
      out.write(usual.replace("\"n\":null", "\"n\":3"));
      out.write("{\"late\":2,\"o\":{\"p\":1},\"n\":{\"q\":1}}\n");
    }
    TableFile file = open(path);

    assertThat(file.split(Part.USUAL_BYTES).size(), is(2));
    assertThat(file.columns(), contains("a", "n", "b", "late", "o.p", "n.q"));
  }
}
