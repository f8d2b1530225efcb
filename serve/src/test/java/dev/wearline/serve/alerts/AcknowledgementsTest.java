package dev.wearline.serve.alerts;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AcknowledgementsTest {
  /** As the first release wrote it. Later ones must go on reading it. */
  private static final String FORMAT_1 =
      """
      {"kind": "wearline.acknowledgements", "format": 1, "acknowledged": [
        {"asset": "pump", "kind": "spike", "score": 7.0, "failed": false, "at": "2026-12-20T10:00:00Z"}]}
      """;

  @TempDir Path folder;

  private static Alert alert(String kind, double score, boolean failed) {
    return new Alert("id", "2020-01-01T00:00:00Z", "pump", kind, score, "", 0, failed);
  }

  @Test
  void anAlertComesBackOnlyIfTheAssetGetsWorse() throws IOException {
    Files.writeString(folder.resolve("acknowledgements.json"), FORMAT_1);
    Acknowledgements saved = new Acknowledgements(Location.of(folder));
    assertThat(
        Stream.of(
                alert("spike", 7, false),
                alert("spike", 6, false),
                alert("spike", 8, false),
                alert("spike", 7, true),
                alert("life", 1, false))
            .map(saved::covers)
            .toList(),
        contains(true, true, false, false, false));
    saved.set(alert("spike", 7, false), false);
    assertThat(
        new Acknowledgements(Location.of(folder)).covers(alert("spike", 7, false)), is(false));
  }

  @Test
  void aLaterSilenceIsNewsWhileALaterSpikeIsNot() throws IOException {
    Acknowledgements saved = new Acknowledgements(Location.of(folder));
    List<Boolean> covered = new ArrayList<>();
    for (String kind : List.of("silent", "spike")) {
      saved.set(alert(kind, 1, false), true);
      covered.add(saved.covers(alert(kind, 1, false)));
      covered.add(
          saved.covers(new Alert("id", "2999-01-01T00:00:00Z", "pump", kind, 1, "", 0, false)));
    }
    assertThat(covered, contains(true, false, true, true));
  }

  @Test
  void twoServersShareOneFile() throws IOException {
    Acknowledgements first = new Acknowledgements(Location.of(folder));
    Acknowledgements second = new Acknowledgements(Location.of(folder));
    first.set(alert("spike", 7, false), true);
    second.set(alert("life", 1, false), true);
    first.refresh();
    assertThat(
        Stream.of(alert("spike", 7, false), alert("life", 1, false)).map(first::covers).toList(),
        contains(true, true));
  }

  @Test
  void aDamagedFileIsNotWrittenOver() throws IOException {
    Files.writeString(folder.resolve("acknowledgements.json"), FORMAT_1.substring(0, 60));
    assertThrows(IllegalArgumentException.class, () -> new Acknowledgements(Location.of(folder)));
  }
}
