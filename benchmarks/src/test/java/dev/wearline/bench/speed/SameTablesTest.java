package dev.wearline.bench.speed;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameTablesTest {
  @TempDir Path folder;

  private Path results(String table, String text) throws IOException {
    Path results = Files.createTempDirectory(folder, "results");
    Files.writeString(results.resolve(table + ".csv"), text.replace('/', '\n'));
    return results;
  }

  @Test
  void aWholeNumberMatchesItsNeighbourThatHasAFraction() throws IOException {
    Path ours = results("measures", "count,stddev,ts/7,3.0,May/7,2.5,June");
    Path peer = results("measures", "count,stddev,ts/7,3.0000000000000004,May/7,2.5,June");
    assertDoesNotThrow(() -> SameTables.check(ours, peer));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "measures|mean,group/2.5000000000001,b/1,a|true",
        "measures|group,mean/a,1.0/b,2.500001|false",
        "measures|group,mean/a,1.0|false",
        "measures|group,mean/a,1.0/a,1.0/b,2.5|false",
        "ages|group,mean/a,1.0/b,2.5|false"
      })
  void aTimeCountsOnlyForTheSameRows(String table, String text, boolean isSame) throws Throwable {
    Path ours = results("measures", "group,mean,final/a,1.0,1/b,2.5,1");
    for (String aboutTheInput : List.of("rejects.csv", "quality.csv", "progress.csv")) {
      Files.createFile(ours.resolve(aboutTheInput));
    }
    Path peer = results(table, text);
    if (isSame) {
      assertDoesNotThrow(() -> SameTables.check(ours, peer));
    } else {
      assertThrows(IOException.class, () -> SameTables.check(ours, peer));
    }
  }
}
