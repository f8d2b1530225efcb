package dev.wearline.serve.results;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultPlacesTest {
  @Test
  void aFolderOfDailyRunsShowsTheLatestAndSaysSo(@TempDir Path folder) throws IOException {
    for (int day = 10; day <= 31; day++) {
      Files.writeString(
          Files.createDirectory(folder.resolve("01-" + day)).resolve("summary.json"), "{}");
    }
    List<String> faults = new ArrayList<>();

    Set<String> runs =
        new ResultPlaces(List.of(Location.of(folder.toString())), List.of()).find(faults).keySet();

    assertThat(
        List.copyOf(runs), is(IntStream.rangeClosed(12, 31).mapToObj(day -> "01-" + day).toList()));
    assertThat(faults, contains(containsString("22 runs")));
  }
}
