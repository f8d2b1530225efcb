package dev.wearline.transforms.files;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final String BERLIN = "--asset=who --time=at --timeZone=Europe/Berlin";
  @TempDir Path folder;

  private Read read(String text, String options) throws IOException {
    return Read.of(folder, text, options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "20241225150500",
        "202412251505",
        "20241225T150500",
        "45651.628472",
        "45651.6284722222",
        "2024.12.25.15.05.00",
        "2024-12-25_15-05-00",
        "1735139100"
      })
  void oneColumn(String time) throws IOException {
    assertThat(
        read("at,t\n" + time + ",1\n", "--time=at").times(), contains("2024-12-25T15:05:00Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-12-25,15:05",
        "25.12.2024,3:05:00 PM",
        "12/25/2024,15:05:00",
        "20241225,150500",
        "45651,0.628472",
        "2024-12-25T00:00,16:05+01:00"
      })
  void twoColumns(String cells) throws IOException {
    assertThat(
        read("d,c,t\n" + cells + ",1\n", "--time=d,c").times(), contains("2024-12-25T15:05:00Z"));
  }

  @Test
  void aTimeOfDayJoinsTheLayoutsDateAndIsPointedOutBesideANamedOne() throws IOException {
    String text = "date,time,value\n2024-12-25,15:05:00,1\n";
    assertThat(read(text, "").times(), contains("2024-12-25T15:05:00Z"));
    assertThat(read(text, "--time=date").notes(), containsString("--time=date,time"));
  }

  @Test
  void secondsThatPassThroughTheRangeOfSerialsStaySeconds() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "at,t\n10,1\n");
    Files.writeString(folder.resolve("b.csv"), "at,t\n40000,1\n");
    assertThat(
        Read.of(FilePlan.of(List.of(folder.toString()), Read.options("--time=at"))).times(),
        contains("1970-01-01T00:00:10Z", "1970-01-01T11:06:40Z"));
  }

  /**
   * Two machines report through the night in which the clocks go back. The value is the true
   * minute.
   */
  private static List<String> autumn(int step) {
    return IntStream.range(0, 600 / step)
        .boxed()
        .flatMap(
            i ->
                Stream.of("A", "B")
                    .map(
                        who ->
                            who
                                + ","
                                + LocalDateTime.ofInstant(
                                    Instant.parse("2024-10-26T20:00:00Z")
                                        .plusSeconds(60L * step * i),
                                    ZoneId.of("Europe/Berlin"))
                                + ","
                                + step * i))
        .collect(Collectors.toList());
  }

  private static void assertTrueMinutes(Read read) {
    long start = Micros.of(Instant.parse("2024-10-26T20:00:00Z"));
    assertThat(read.readings(), hasSize(greaterThan(10)));
    read.readings()
        .forEach(
            reading ->
                assertThat(
                    reading.time(), is(start + (long) reading.measure(0) * 60 * Micros.SECOND)));
  }

  @ParameterizedTest
  @CsvSource({"10,false", "10,true", "60,false", "60,true"})
  void theRepeatedHourFollowsEachAssetsOrder(int step, boolean newestFirst) throws IOException {
    List<String> rows = autumn(step);
    if (newestFirst) {
      Collections.reverse(rows);
    }
    Read read = read("who,at,t\n" + String.join("\n", rows), BERLIN);
    assertTrueMinutes(read);
    assertThat(
        read.notes(),
        containsString("in " + 240 / step + " rows, at is in the hour that the clocks repeat"));
  }

  @Test
  void aFileIsNotSplitInTheRepeatedHour() throws IOException {
    Path file =
        Files.writeString(folder.resolve("f.csv"), "who,at,t\n" + String.join("\n", autumn(5)));
    FilePlan plan =
        FilePlan.plan(List.of(file.toString()), Read.options(BERLIN.split(" ")), false, 100);
    assertThat(plan.splits(), hasSize(greaterThan(3)));
    assertTrueMinutes(Read.of(plan));
  }

  @Test
  void theSkippedHourIsCountedUnlessTheTimeNamesItsZone() throws IOException {
    assertThat(
        read("who,at,t\nA,2024-03-31 02:30,1\nA,2024-03-31 02:30Z,1\n", BERLIN).quality(),
        contains("at|is in the hour that the clocks skip|1|2|2024-03-31 02:30"));
  }
}
