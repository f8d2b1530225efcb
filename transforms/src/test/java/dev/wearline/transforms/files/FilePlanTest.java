package dev.wearline.transforms.files;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.Pipelines;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.order.StageOutput;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.reading.ReadingBlock;
import dev.wearline.transforms.stats.StatsTables;
import dev.wearline.transforms.stats.SummarizeFleet;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import dev.wearline.transforms.time.WorkMeter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilePlanTest {
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private String refusal(Path input, ReadOptions options) {
    return assertThrows(InputException.class, () -> Decoded.from(input, options)).getMessage();
  }

  @Test
  void withoutATimeRowsAreNumberedThroughTheFilesInNameOrder() throws IOException {
    file("b.v2.csv", "x\n3\n");
    file("a.csv", "x\n1\n\"bad\n\n2\n");
    file("README.md", "words");
    file("_truth.json", "{}");
    Decoded decoded = Decoded.from(folder, DEFAULTS);
    assertThat(
        decoded.readings().stream()
            .map(reading -> reading.asset() + "@" + reading.time() / Micros.SECOND)
            .toList(),
        contains("a@0", "a@2", "b.v2@3"));
    assertThat(decoded.rejects(), contains("3: a quote is not closed, or text follows it"));
  }

  @Test
  void progressMovesWithinAFileAndEndsWithIt() throws IOException {
    for (Path input :
        List.of(
            file("long.csv", "x\n" + "1\n".repeat(9000)),
            file("long.jsonl", "{\"x\":1}\n".repeat(9000)))) {
      PlannedRows rows = FilePlan.of(List.of(input.toString()), DEFAULTS).rows();
      WorkMeter.READING.start(rows.bytes() / 3);
      try (PlannedRows.Cursor cursor = rows.openMetered()) {
        for (int i = 0; i < 5000; i++) {
          cursor.step();
        }
        assertThat(WorkMeter.READING.isDone(), is(true));
        WorkMeter.READING.expect(rows.bytes() - rows.bytes() / 3);
        assertThat(WorkMeter.READING.isDone(), is(false));
        cursor.readInto(reading -> {}, new RowBuffer(new Counts(), block -> {}), 9000);
      }
      assertThat(WorkMeter.READING.isDone(), is(true));
      assertThat(WorkMeter.READING.rows(), is(9000L));
    }
  }

  @Test
  void historyDoesNotAdvanceTheClock() throws IOException {
    List<String> history = List.of(file("old.csv", "x\n1\n2\n").toString());
    FilePlan plan =
        FilePlan.of(List.of(file("new.csv", "x\n3\n").toString()), DEFAULTS)
            .withHistory(history, DEFAULTS);
    assertThat(
        Decoded.from(plan).readings().stream()
            .map(reading -> reading.isHistory() + "@" + reading.time() / Micros.SECOND)
            .toList(),
        contains("true@-2", "true@-1", "false@0"));
  }

  @Test
  void runToFailureMarksEachAssetsLatestRow() throws IOException {
    file("1.csv", "m,t,x\na,2024-01-03,1\nb,2024-01-01,2\n");
    file("2.csv", "x,t,m\n3,2024-01-02,a\n4,2024-01-01,b\n");
    ReadOptions options =
        DEFAULTS.withColumn(Role.ASSET, "m").withColumn(Role.TIME, "t").withRunToFailure(true);
    assertThat(
        Decoded.from(folder, options).readings().stream()
            .filter(Reading::failed)
            .map(reading -> reading.measure(0))
            .toList(),
        contains(1.0, 4.0));
  }

  @Test
  void aTurbofanFileNeedsNoHeader() throws IOException {
    String sensors = " 0.5".repeat(24);
    Decoded decoded =
        Decoded.from(
            file("run.txt", "7 1" + sensors + " 2  \n7 2" + sensors + " 2  \n"),
            DEFAULTS.withMeasures(List.of("s21")));
    assertThat(
        decoded.lines(),
        contains(
            "1970-01-01T00:00:00Z 7 1.0 false [0.5]", "1970-01-01T00:00:01Z 7 2.0 true [0.5]"));
  }

  @Test
  void aSeriesWhoseIdRepeatsIsRefused() throws IOException {
    Path series = file("s.csv", "id,date,value\n1,2024-01-01,5\n2,2024-01-01,6\n1,2024-01-02,7\n");
    assertThat(
        refusal(series, DEFAULTS), allOf(containsString("line 4"), containsString("--asset=id")));
    assertThat(
        Decoded.from(series, DEFAULTS.withColumn(Role.ASSET, "id")).readings().stream()
            .map(Reading::asset)
            .toList(),
        contains("1", "2", "1"));
  }

  @Test
  void anUnknownColumnGetsASuggestion() throws IOException {
    Path table = file("t.csv", "machine,heat\na,1\n");
    assertThat(
        refusal(table, DEFAULTS.withColumn(Role.ASSET, "machin")),
        containsString("Did you mean machine?"));
    assertThat(
        refusal(table, DEFAULTS.withMeasures(List.of("heat", "speed"))),
        containsString("--measures=speed"));
  }

  @Test
  void filesOfDifferentKindsAreNotMixed() throws IOException {
    file("a.csv", "timestamp,value\n2024-01-01,1\n");
    file("b.csv", "x\n1\n");
    assertThat(refusal(folder, DEFAULTS), containsString("name only files of one kind"));
  }

  @Test
  void aGlobReachesIntoFolders() throws IOException {
    file("top.csv", "x\n1\n");
    file("in/deep.csv", "x\n2\n");
    file("in/other.tsv", "x\n3\n");
    assertThat(
        Decoded.from(folder.resolve("**/*.csv"), DEFAULTS).readings().stream()
            .map(Reading::asset)
            .toList(),
        contains("deep", "top"));
    assertThat(refusal(folder.resolve("*.gz"), DEFAULTS), containsString("no data file"));
  }

  @Property(seed = "27", tries = 40)
  void splittingAFileChangesNothing(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("name,x\n");
    List<String> forms =
        List.of(
            "a,%d\n",
            "\"two\nlines,1\n\",%d\r\n", "b,%d\n\n", "short%d\n", "\"open,%d\n", "name,x\nc,%d\n");
    for (int row = 0; row < 80; row++) {
      text.append(
          forms.get(row < 40 && row % 2 == 0 ? 0 : random.nextInt(forms.size())).formatted(row));
    }
    Path file = Files.writeString(Files.createTempFile("split", ".csv"), text);
    try {
      ReadOptions options =
          DEFAULTS.withColumn(Role.ASSET, "name").withMeasures(List.of("x")).withRunToFailure(true);
      FilePlan split =
          FilePlan.plan(List.of(file.toString()), options, false, 1 + random.nextInt(150));
      assertThat(split.splits().size(), greaterThan(2));
      assertThat(Decoded.from(split), is(Decoded.from(file, options)));
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void everyRowBecomesAReadingOrAReject() throws IOException {
    Path series =
        file("s.csv", "timestamp,value\n2024-01-01,1\n2024-02-30,2\n2024-01-02,3\n2024-01-0");
    TestPipeline pipeline = Pipelines.create();
    StageOutput<ReadingBlock> read =
        pipeline.apply(ReadFiles.of(FilePlan.of(List.of(series.toString()), DEFAULTS)));
    PAssert.that(Pipelines.lines(read.rows(), Rejects.TABLE, "position", "text"))
        .containsInAnyOrder("3 2024-02-30,2", "5 2024-01-0");
    PAssert.that(
            Pipelines.lines(
                read.feed().apply("Stats", SummarizeFleet.over(List.of("all"))),
                StatsTables.MEASURES,
                "count",
                "mean"))
        .containsInAnyOrder("2 2");
    pipeline.run();
  }

  @Test
  void foldersCanHoldAColumn() throws IOException {
    file("date=2024-01-02/part-0.csv", "value\n5\n");
    assertThat(
        Decoded.from(folder, DEFAULTS).lines(),
        contains("2024-01-02T00:00:00Z part-0 " + 473_376.0 + " false [5.0]"));
  }

  @Property(seed = "30", tries = 150)
  void anyTableInAnyDialectIsReadWholeAtAnySplit(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    char delimiter = ",;\t|".charAt(random.nextInt(4));
    String ending = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
    boolean commas = delimiter != ',' && random.nextBoolean();
    StringBuilder text =
        new StringBuilder(random.nextBoolean() ? "" : "# a title" + ending)
            .append("name" + delimiter + "x" + ending);
    List<String> expected = new ArrayList<>();
    for (int row = 2 + random.nextInt(60); row > 0; row--) {
      String name =
          "n"
              + random
                  .ints(random.nextInt(6), 0, 9)
                  .mapToObj(i -> "é ,;|\t\"\n\r".substring(i, i + 1))
                  .collect(Collectors.joining())
              + row;
      double value = random.nextInt(4000) / 4.0;
      expected.add(name + "=" + value);
      text.append(
          name.matches("[néd ]*\\d+") && random.nextBoolean()
              ? name
              : "\"" + name.replace("\"", "\"\"") + "\"");
      text.append(delimiter)
          .append(Double.toString(value).replace('.', commas ? ',' : '.'))
          .append(ending.repeat(1 + random.nextInt(9) / 8));
    }
    Path file =
        Files.write(
            Files.createTempFile("random", ".csv"),
            text.toString()
                .getBytes(List.of("UTF-8", "UTF-16", "windows-1252").get(random.nextInt(3))));
    try {
      ReadOptions options = DEFAULTS.withColumn(Role.ASSET, "name").withMeasures(List.of("x"));
      Decoded decoded =
          Decoded.from(
              FilePlan.plan(List.of(file.toString()), options, false, 1 + random.nextInt(200)));
      assertThat(
          decoded.readings().stream()
              .map(reading -> reading.asset() + "=" + reading.measure(0))
              .toList(),
          is(expected));
    } finally {
      Files.delete(file);
    }
  }
}
