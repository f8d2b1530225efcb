package dev.wearline.transforms.sort;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpillingSorterTest {
  @ParameterizedTest
  @ValueSource(ints = {200, 20_000, 1 << 30})
  void anyAmountOfMemoryGivesTheSameOrder(int memory, @TempDir Path folder) throws IOException {
    Random random = new Random(24);
    SpillingSorter sorter = new SpillingSorter(Location.of(folder.toString()), memory);
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      // Keys are empty, end in zeros, repeat, and share starts of any length.
      byte[] key = new byte[random.nextInt(i % 10 == 0 ? 300 : 14)];
      for (int at = Math.max(0, key.length - 3); at < key.length; at++) {
        key[at] = (byte) (random.nextInt(3) * 0x7F);
      }
      Entry entry = new Entry(key, new byte[] {(byte) random.nextInt(3)});
      sorter.add(entry);
      expected.add(hex(entry));
    }
    List<String> sorted = new ArrayList<>();
    sorter.drainTo(entry -> sorted.add(hex(entry)));
    assertThat(sorted, is(expected.stream().sorted().toList()));
  }

  private static String hex(Entry entry) {
    return HexFormat.of().formatHex(entry.key()) + " " + HexFormat.of().formatHex(entry.value());
  }
}
