package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the launcher sets up the JVM. */
class JvmFlagsTest {
  private static final String SMALL_YOUNG_GENERATION = "-XX:MaxNewSize=" + (192 << 20) + " ";

  @TempDir Path folder;

  /** The tool nproc takes the number of cores from OMP_NUM_THREADS. */
  private String flags(int cores, String ownFlags) throws IOException {
    Path input = Files.writeString(folder.resolve("large.csv"), "a,b\n".repeat(5_000_000));
    return Launcher.startWith(
            Map.of(
                "OMP_NUM_THREADS",
                Integer.toString(cores),
                "WEARLINE_JAVA_OPTS",
                "-XX:+PrintCommandLineFlags " + ownFlags),
            "stats",
            "--input=" + input,
            "--help")
        .outcome()
        .succeeded()
        .out();
  }

  @Test
  void onlyFewCoresWithoutAChosenHeapGetASmallYoungGeneration() throws IOException {
    assertThat(flags(4, ""), containsString(SMALL_YOUNG_GENERATION));
    assertThat(flags(8, ""), not(containsString(SMALL_YOUNG_GENERATION)));
    assertThat(flags(4, "-Xmx3g"), not(containsString(SMALL_YOUNG_GENERATION)));
  }

  @Test
  void aJobTakesItsClassesFromTheArchiveEvenIfTheRecordedRunDidNotNeedThem() throws IOException {
    Path parquet = folder.resolve("disks.parquet");
    Launcher.run("convert", "--input=testdata/disks", "--output=" + parquet).succeeded();
    Path log = folder.resolve("classes.log");
    Launcher.startJob(
            Map.of("WEARLINE_JAVA_OPTS", "-Xlog:class+load:file=" + log),
            "direct",
            folder.resolve("out"),
            "stats",
            "--input=" + parquet)
        .outcome()
        .succeeded();
    assertThat(
        Files.readAllLines(log).stream()
            .filter(line -> line.contains(".ParquetRows "))
            .findFirst()
            .orElseThrow(),
        containsString("source: shared objects file"));
  }
}
