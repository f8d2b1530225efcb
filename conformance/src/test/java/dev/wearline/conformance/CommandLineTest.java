package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  private static final String SERIES = "--input=testdata/series";
  private static final String[] FIT = {
    "fit", "--input=testdata/bearings.csv", "--age=hours", "--failure=status"
  };

  @TempDir Path folder;

  private static Launcher.Outcome run(String[] start, String... more) throws IOException {
    return Launcher.run(Stream.concat(Stream.of(start), Stream.of(more)).toArray(String[]::new));
  }

  @Test
  void worksThroughALinkFromAnotherFolder() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("wl"), folder.relativize(Launcher.SCRIPT));
    assertThat(
        Launcher.runIn(folder, link, "--version").succeeded().out(),
        matchesPattern("wearline \\d+\\.\\d+\\.\\d+\n"));
    Launcher.runIn(folder, link, "generate", "--kind=series", "--points=5", "--output=hére.csv")
        .succeeded();
    assertThat(
        Launcher.runIn(folder, link, "fit", "--input=hére.csv", "--age=value").succeeded().out(),
        containsString("Read 5 rows"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stats",
        "life",
        "fit",
        "anomalies",
        "generate",
        "inspect",
        "convert",
        "broker",
        "replay",
        "export"
      })
  void helpHasAnExample(String command) throws IOException {
    assertThat(
        Launcher.run(command, "--help").succeeded().out(),
        containsString("\n  wearline " + command + " --"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stat | Did you mean stats?",
        "stats --input=nowhere.csv | no file or folder nowhere.csv",
        "stats " + SERIES + " --windows=1d | Did you mean --window?",
        "stats " + SERIES + " --runner=flink --flinkMastr=x | Did you mean --flinkMaster?",
        "stats " + SERIES + " --runner=storm | one of direct, flink, spark",
        "stats " + SERIES + " --runner=SPARK --sparkMastr=x | Did you mean --sparkMaster?",
        "stats " + SERIES + " --measures=valu | Did you mean value?",
        "stats " + SERIES + " --window=0d | --window 0d must be longer",
        "stats " + SERIES + " --top=many | '--top'",
        "life " + SERIES + " --warnAbove=70 | --warnAbove is 70.0, but must be from 0 to 1",
        "life " + SERIES + " --failure=label --runToFailure | only one of",
        "anomalies " + SERIES + " --timeFormat=HH:mm | a pattern with a year",
        "fit --input=testdata/bearings.csv | --age=COLUMN"
      })
  void aWrongCallIsRefusedInALineOrTwo(String call, String advice) throws IOException {
    Path output = folder.resolve("out");
    Launcher.Outcome outcome = run(call.split(" "), "--output=" + output);
    assertThat(outcome.err(), containsString(advice));
    assertThat(outcome.err().lines().count(), lessThanOrEqualTo(2L));
    assertThat(outcome.status(), is(2));
    assertThat(Files.exists(output), is(false));
  }

  @Test
  void overwriteRemovesOnlyWhatWearlineWrote() throws IOException {
    String output = "--output=" + folder;
    Files.writeString(folder.resolve("mine.csv"), "kept");
    run(FIT, output, "--shards=2").succeeded();
    assertThat(run(FIT, output).err(), containsString("--overwrite"));
    run(FIT, output, "--overwrite", "--format=jsonl").succeeded();
    assertThat(
        List.of(folder.toFile().list()),
        containsInAnyOrder(
            "mine.csv",
            "fits.jsonl",
            "survival.jsonl",
            "watchlist.jsonl",
            "spares.jsonl",
            "b_lives.jsonl",
            "rejects.jsonl",
            "quality.jsonl",
            "summary.json"));

    Files.writeString(folder.resolve("fits.csv"), "also mine");
    assertThat(run(FIT, output, "--overwrite").status(), is(2));
    assertThat(Files.readString(folder.resolve("fits.csv")), is("also mine"));
  }

  @Test
  void tooManyRejectsStillWriteTheTables() throws IOException {
    String[] fit = {
      "fit",
      "--input="
          + Files.writeString(
              folder.resolve("in.csv"),
              "age,failed\n-3,1\n0,1\n12,1\n30,1\n45,1\n80,1\n0,0\n60,0\n")
    };
    assertThat(run(fit, "--output=" + folder.resolve("out")).status(), is(3));
    assertThat(
        new Results(folder.resolve("out")).table("fits").get(0),
        hasEntry(is("scale"), startsWith("56.6207")));
    run(fit, "--maxRejects=0.2").succeeded();
  }

  @OnEveryRunner
  void anArchiveThatIsCutOffLeavesEarlierResultsWhole(String runner) throws IOException {
    Path archive = folder.resolve("series.csv.gz");
    Launcher.run("generate", "--kind=series", "--points=40000", "--output=" + archive).succeeded();
    byte[] bytes = Files.readAllBytes(archive);
    Files.write(archive, Arrays.copyOf(bytes, bytes.length - 100));
    Path output = folder.resolve("out");
    run(FIT, "--output=" + output).succeeded();
    String before = Files.readString(output.resolve("summary.json"));

    Launcher.Outcome outcome =
        Launcher.run(
            "stats",
            "--input=" + archive,
            "--output=" + output,
            "--overwrite",
            "--runner=" + runner);
    assertThat(
        outcome.err(), endsWith("series.csv.gz: it ends too early, so it is cut off or damaged\n"));
    assertThat(outcome.status(), is(2));
    assertThat(Files.readString(output.resolve("summary.json")), is(before));
    assertThat(
        List.of(output.toFile().list()),
        containsInAnyOrder(
            "fits.csv",
            "survival.csv",
            "watchlist.csv",
            "spares.csv",
            "b_lives.csv",
            "rejects.csv",
            "quality.csv",
            "summary.json",
            "wearline.log"));
  }
}
