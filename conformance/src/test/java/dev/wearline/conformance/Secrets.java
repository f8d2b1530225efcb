package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import net.jpountz.lz4.LZ4BlockInputStream;

/** Looks for a password in what a run has left behind. */
final class Secrets {
  private Secrets() {}

  static void assertNowhere(String password, String printed, Path... folders) throws IOException {
    assertThat(printed, not(containsString(password)));
    for (Path folder : folders) {
      try (Stream<Path> all = Files.walk(folder)) {
        List<Path> files = all.filter(Files::isRegularFile).toList();
        assertThat(files, is(not(empty())));
        for (Path file : files) {
          assertThat(file + " holds the password", !textOf(file).contains(password));
        }
      }
    }
  }

  /** Spark compresses its checkpoints. */
  private static String textOf(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    String text = new String(bytes, ISO_8859_1);
    return text.startsWith("LZ4Block")
        ? new String(
            new LZ4BlockInputStream(new ByteArrayInputStream(bytes), false).readAllBytes(),
            ISO_8859_1)
        : text;
  }
}
