package dev.wearline.transforms.predict;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.learning.LifeModel;
import dev.wearline.models.learning.LogisticModel;
import dev.wearline.models.learning.Model;
import dev.wearline.models.learning.RemainingLifeModel;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.models.learning.WeibullModel;
import dev.wearline.models.life.Weibull;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures are as the first release wrote them. Later ones must go on reading them alike. */
class ModelFilesTest {
  @TempDir Path folder;

  private static byte[] fixture(String kind) throws IOException {
    try (InputStream in = ModelFilesTest.class.getResourceAsStream("/golden/" + kind + "-1.json")) {
      return in.readAllBytes();
    }
  }

  private static Model open(String kind) throws IOException {
    return ModelFiles.parse(new ByteArrayInputStream(fixture(kind)));
  }

  @Test
  void oldFilesGiveTheirOldAnswers() throws IOException {
    assertThat(
        ((WeibullModel) open("weibull")).cohorts().get("all").toWeibull(),
        is(new Weibull(87.5, 2, 124)));
    assertThat(
        ((LogisticModel) open("logistic")).probability(new double[] {2000, 1}),
        closeTo(1 / (1 + Math.exp(-1.5)), 1e-12));
    assertThat(
        ((LifeModel) open("life")).cohorts().get("all").toDistribution().reliability(100),
        closeTo(0.5 * (0.8 + 0.2 * Math.exp(-10)), 1e-12));
    RemainingLifeModel life = (RemainingLifeModel) open("rul");
    WearHistory history = life.newHistory();
    history.add(1, new double[] {10});
    history.add(2, new double[] {14});
    // The index is 0 and then 2, and the span halves each step: the wear is 0.5 / (0.125 + 0.5).
    double sum = 1 - 0.8;
    assertThat(
        life.predict(history).expected(),
        closeTo(100 * (1 - (Math.sqrt(sum * sum + 0.25) - sum) / 4), 1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weibull", "life", "logistic", "rul"})
  void aModelIsSavedWholeAndAlike(String kind) throws IOException {
    Location file = Location.of(folder.resolve("model.json").toString());
    ModelFiles.write(open(kind), file);
    ModelFiles.checkWritable(file);
    assertThat(ModelFiles.toBytes(ModelFiles.read(file)), is(ModelFiles.toBytes(open(kind))));
    assertThat(List.of(folder.toFile().list()), contains("model.json"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format\": 1|\"format\": 2|format 2",
        "[0.5]|[0.5, 1]|damaged",
        "\"cap\"|\"hat\"|damaged",
        "wearline.rul|other|not a Wearline model",
        "\"networks\"|networks|not whole JSON"
      })
  void aDamagedFileIsRefusedWithTheReason(String part, String damage, String reason)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("model.json"), new String(fixture("rul"), UTF_8).replace(part, damage));
    assertThat(
        assertThrows(InputException.class, () -> ModelFiles.read(Location.of(file.toString())))
            .getMessage(),
        containsString(reason));
  }

  @Test
  void anotherFileIsNeverReplaced() throws IOException {
    Location file = Location.of(Files.writeString(folder.resolve("notes.json"), "{}").toString());
    assertThrows(IllegalArgumentException.class, () -> ModelFiles.checkWritable(file));
  }
}
