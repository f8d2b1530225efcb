package dev.wearline.replay.generate;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;

import dev.wearline.models.life.Fitting;
import dev.wearline.models.life.FormChoice;
import dev.wearline.models.life.LifeTable;
import dev.wearline.models.life.WeibullFit;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class GeneratorTest {
  @TempDir Path folder;

  private List<String> generate(Generator generator, long seed) throws IOException {
    Path file = folder.resolve("all.csv");
    try (CsvFiles files = new CsvFiles(Location.of(file))) {
      generator.write(new SplittableRandom(seed), files);
    }
    return Files.readAllLines(file);
  }

  static Stream<Arguments> generators() {
    return Stream.of(
        Arguments.of(new DiskGenerator(50, 3), 39),
        Arguments.of(new EngineGenerator(2, 6, 1, false), 27),
        Arguments.of(new SeriesGenerator(1, 99), 3));
  }

  @ParameterizedTest
  @MethodSource("generators")
  void theSeedDecidesEveryByte(Generator generator, int columns) throws IOException {
    List<String> lines = generate(generator, 1);
    assertThat(generate(generator, 1), is(lines));
    assertThat(generate(generator, 2), is(not(lines)));
    assertThat(
        lines.stream().map(line -> line.split(",", -1).length).toList(), everyItem(is(columns)));
  }

  @Test
  void disksFailAsTheirModelSaysAndMostGiveWarning() throws IOException {
    DiskModel model = DiskModel.ALL.get(0);
    Map<String, double[]> lives = new HashMap<>();
    int warned = 0;
    for (String line : generate(new DiskGenerator(6000, 40), 3)) {
      String[] cells = line.split(",", -1);
      if (cells[2].equals(model.name()) && !cells[12].isEmpty()) {
        double age = Double.parseDouble(cells[12]);
        double[] life =
            lives.computeIfAbsent(cells[1], serial -> new double[] {Math.max(0, age - 24), 0, 0});
        life[1] = age;
        life[2] = Integer.parseInt(cells[3]);
        warned += life[2] == 1 && !cells[18].equals("0.0") ? 1 : 0;
      }
    }
    LifeTable table = new LifeTable();
    lives.values().forEach(life -> table.add(life[0], life[1], life[2] == 1, 1));
    WeibullFit fit = Fitting.of(FormChoice.TWO_PARAMETER).fit(table).chosen().orElseThrow();
    assertThat(
        model.life().shape(),
        allOf(
            greaterThan(fit.bounds().orElseThrow().shape().low()),
            lessThan(fit.bounds().orElseThrow().shape().high())));
    assertThat(
        model.life().scale(),
        allOf(
            greaterThan(fit.bounds().orElseThrow().scale().low()),
            lessThan(fit.bounds().orElseThrow().scale().high())));
    assertThat((double) warned / fit.failures(), closeTo(0.7, 0.12));
  }
}
