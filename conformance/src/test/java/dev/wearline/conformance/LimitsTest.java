package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Input past a limit is refused by the limit's name, in a small heap. */
class LimitsTest {
  @TempDir Path folder;

  static Stream<Arguments> inputs() {
    return Stream.of(
        Arguments.of("limit of 4 MiB", "a,b\n" + "1,2\n".repeat(100), "x", 400_000_000L, false),
        Arguments.of("limit of 10000 columns", "", "1,", 20_000L, false),
        Arguments.of("limit of 100,000 items", "{\"a\":[", "1,", 2_000_000L, false),
        Arguments.of(
            "limit of 1,000,000 values",
            "{\"a\":[",
            "[1,1,1,1,1,1,1,1,1,1,1,1,1,1,1],",
            100_000L,
            false),
        Arguments.of(
            "limits of 300 lines and 256 KiB", "", "# " + "x".repeat(998) + "\n", 10_000L, false),
        Arguments.of("limit of 64", "[{\"a\":", "[", 10_000_000L, false),
        Arguments.of("limit of 500 times its size", "a,b\n1,2\n", "\n", 300_000_000L, true));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("inputs")
  void isRefused(String limit, String start, String repeated, long times, boolean compressed)
      throws IOException {
    Path file = folder.resolve("input");
    byte[] block = repeated.repeat(10_000).getBytes(UTF_8);
    try (OutputStream out =
        compressed
            ? new GZIPOutputStream(Files.newOutputStream(file))
            : Files.newOutputStream(file)) {
      out.write(start.getBytes(UTF_8));
      for (long written = 0; written < times; written += 10_000) {
        out.write(block);
      }
    }
    Launcher.Outcome outcome =
        Launcher.runInHeap("256m", "stats", "--input=" + file, "--output=" + folder.resolve("out"));
    assertThat(outcome.err(), containsString(limit));
    assertThat(outcome.status(), is(2));
  }
}
