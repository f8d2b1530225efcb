package dev.wearline.transforms.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.models.binary.Codec;
import dev.wearline.models.life.LifeTable;
import dev.wearline.transforms.decode.DateColumn;
import dev.wearline.transforms.decode.LifeDates;
import dev.wearline.transforms.decode.LifeShape;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.RowBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A file saved in another way gives the clean file's readings, or a message that names the cure.
 */
class DialectsTest {
  private static final String CLEAN =
      """
      date,serial_number,model,failure,smart_9_raw,smart_194_raw
      2024-01-02,007,Mé,0,20000,31.5
      2024-01-13,Zürich,Mé,1,,
      """;
  private static final List<String> READINGS =
      List.of(
          "2024-01-02T00:00:00Z 007 20000.0 false [31.5]",
          "2024-01-13T00:00:00Z Zürich NaN true [NaN]");

  private static final List<String> OBJECTS =
      List.of(
          "{\"date\":\"2024-01-02\",\"serial_number\":\"007\",\"model\":\"Mé\",\"failure\":false,\"smart_9_raw\":2e4,\"smart_194_raw\":\"31.5\"}",
          "{\"Date\":1705104000000,\"failure\":true,\"serial_number\":\"Zürich\",\"model\":\"Mé\",\"smart_9_raw\":null}");

  private static final List<byte[]> FORMS = allForms();

  @TempDir Path folder;

  private static Arguments text(String name, String text) {
    return Arguments.of(name, text.getBytes(UTF_8));
  }

  private static Arguments times(String first, String second) {
    return text(first, CLEAN.replace("2024-01-02", first).replace("2024-01-13", second));
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  static Stream<Arguments> forms() throws IOException {
    return Stream.of(
        text("clean", CLEAN),
        text("mark", "\uFEFF" + CLEAN),
        Arguments.of("UTF-16", CLEAN.getBytes(StandardCharsets.UTF_16)),
        Arguments.of("UTF-16 without a mark", CLEAN.getBytes(StandardCharsets.UTF_16LE)),
        Arguments.of("Windows-1252", CLEAN.getBytes("windows-1252")),
        Arguments.of("gzip", gzip(CLEAN)),
        text("accents apart", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        Arguments.of("bzip2", Containers.compress("bzip2", CLEAN.getBytes(UTF_8))),
        Arguments.of("zstd", Containers.compress("zstd", CLEAN.getBytes(UTF_8))),
        Arguments.of("zip", Containers.archive("zip", CLEAN)),
        Arguments.of("tar.gz", Containers.compress("gz", Containers.archive("tar", CLEAN))),
        text("JSON Lines", String.join("\n", OBJECTS)),
        text("JSON array", "[\n" + String.join(",\n", OBJECTS) + "\n]"),
        Arguments.of("workbook", Containers.workbook()),
        Arguments.of("Parquet with INT96 and unions", Containers.parquet()),
        text("spaces", CLEAN.replace("1,,", "1,NA,NA").replace(",", "  ")),
        text("other order", CLEAN.replaceAll("(?m)^([^,]*),(.*)$", "$2,$1")),
        text("line break in quotes", CLEAN.replace("Mé", "\"M,\n\"\"é\"\"\"")),
        text(
            "marks as pos and neg",
            CLEAN.replace(",0,", ",neg,").replace(",1,", ",pos,").replace("pos,,", "pos,na,NaN")),
        text("marks as in life tables", CLEAN.replace(",0,", ",Censored,").replace(",1,", ",F,")),
        text("CRLF", CLEAN.replace("\n", "\r\n")),
        text("CR", CLEAN.replace("\n", "\r")),
        text("tabs", CLEAN.replace(',', '\t')),
        text("pipes", CLEAN.replace(',', '|')),
        text(
            "decimal commas",
            CLEAN.replace(',', ';').replace("31.5", "31,5").replace("20000", "20.000")),
        text("sep line", "sep=:\n" + CLEAN.replace(',', ':')),
        text("title", "Drives, as of 2024,,,,\n# free to use\n\n" + CLEAN),
        text("blank rows", CLEAN.replace("\n", "\n,,,,,\n \n")),
        text(
            "header again",
            CLEAN.replace("31.5\n", "31.5\n" + CLEAN.lines().findFirst().orElseThrow() + "\n")),
        text(
            "other names",
            CLEAN.replace("serial_number", " Serial Number ").replace("date", "DATE")),
        text("quotes", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace("20000", "20,000")),
        text("trailing delimiters", CLEAN.replace("\n", ",,\n")),
        text("missing words", CLEAN.replace("1,,", "1,NA,null")),
        text("marks as words", CLEAN.replace(",0,", ",no,").replace(",1,", ",Failed,")),
        text("marks as in R", CLEAN.replace(",0,", ",F,").replace(",1,", ",T,")),
        text("marks as floats", CLEAN.replace(",0,", ",0.0,").replace(",1,", ",1.0,")),
        times("2024-01-02 0:00:00", "2024-01-13T01:00:00.000+01:00"),
        times("02/01/2024", "13/01/2024"),
        times("1/2/2024 12:00 AM", "1/13/2024 12:00:00 am"),
        times("02.01.2024", "13-Jan-2024"),
        times("20240102", "20240113"),
        times("1704153600", "1705104000000"));
  }

  static Stream<Arguments> doubts() throws IOException {
    return Stream.of(
        text(
            "--timeFormat",
            CLEAN.replace("2024-01-02", "02/01/2024").replace("2024-01-13", "03/01/2024")),
        text("save them as dates", CLEAN.replace("2024-01-02", "3").replace("2024-01-13", "14")),
        text("--decimal", CLEAN.replace(',', ';').replace("31.5", "31,500")),
        text("more than one column", CLEAN.replace("model", "failure")),
        Arguments.of(
            "--encoding", CLEAN.replace("é", "одель").replace("ü", "u").getBytes("windows-1251")),
        Arguments.of("cut off", Arrays.copyOf(Containers.archive("zip", CLEAN), 300)),
        Arguments.of("cut off", Arrays.copyOf(Containers.parquet(), 200)),
        Arguments.of("cut off", Arrays.copyOf(Containers.archive("tar", CLEAN), 2048)),
        Arguments.of(
            "cannot read", Arrays.copyOf(Containers.compress("zstd", CLEAN.getBytes(UTF_8)), 60)),
        text("JSON is broken", "[" + OBJECTS.get(0) + ","),
        text("orient='records'", "{\"date\":{\"0\":1},\"value\":{\"0\":2}}"),
        text("is empty", "\n"),
        Arguments.of("cut off", Arrays.copyOf(gzip(CLEAN), 60)),
        Arguments.of("not text", new byte[100]));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesTheCleanReadings(String form, byte[] bytes) throws IOException {
    Decoded decoded =
        Decoded.from(Files.write(folder.resolve("drives"), bytes), ReadOptions.defaults());
    assertThat(decoded.rejects(), is(empty()));
    assertThat(decoded.lines(), is(READINGS));

    Counts counts = new Counts();
    ReadOptions roles =
        ReadOptions.defaults()
            .withColumn(Role.AGE, "smart_9_raw")
            .withColumn(Role.FAILURE, "failure");
    LifeTable lives =
        LifeTableFiles.read(
                List.of(folder.toString()),
                roles,
                new LifeDates(DateColumn.NONE, 1),
                LifeShape.PLAIN,
                new RowBuffer(counts, block -> {}))
            .byCohort()
            .get("all")
            .table();
    Codec<LifeTable> codec = Codec.of(LifeTable::pack, LifeTable::unpack);
    assertThat(codec.toBytes(lives), is(codec.toBytes(new LifeTable().add(0, 20_000, false, 1))));
    assertThat("the life without an age", counts.get(Counts.ROWS_REJECTED), is(1L));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("doubts")
  void isRefusedWithTheCure(String cure, byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("drives"), bytes);
    assertThat(
        assertThrows(InputException.class, () -> Decoded.from(file, ReadOptions.defaults()))
            .getMessage(),
        containsString(cure));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2024-01-14,,M,0,1,1 | serial_number is missing",
        ",a,M,0,1,1 | date is missing",
        "2024-02-30,a,M,0,1,1 | is not a time",
        "2024-01-14,a,M,2,1,1 | is not a mark",
        "2024-01-14,a,M,0,-3,1 | is negative",
        "2024-01-14,a,M,0,1e999,1 | is too large",
        "2024-01-14,a,M,0,0x1F,1 | is not a number",
        "2024-01-14,a,M,0,1d,1 | is not a number",
        "2024-01-14,a,M,0,1,31,5 | 7 cells where 6"
      })
  void aBadRowIsRejectedWithItsLineAndReason(String row, String reason) throws IOException {
    Decoded decoded =
        Decoded.from(
            Files.writeString(folder.resolve("drives"), CLEAN + row), ReadOptions.defaults());
    assertThat(decoded.lines(), is(READINGS));
    assertThat(decoded.rejects(), contains(allOf(startsWith("4: "), containsString(reason))));
  }

  @Test
  void aFormatAndAZoneSettleTimes() throws IOException {
    Path file = Files.writeString(folder.resolve("s.csv"), "timestamp,value\n02/01/24 01h,1\n");
    ReadOptions options =
        ReadOptions.defaults()
            .withTimeFormat("dd/MM/yy HH'h'")
            .withTimeZone(ZoneId.of("Europe/Rome"));
    assertThat(Decoded.from(file, options).lines(), contains(startsWith("2024-01-02T00:00:00Z")));
  }

  @Property(seed = "29", tries = 600)
  void damagedBytesGiveRejectsOrARefusal(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] bytes = FORMS.get(random.nextInt(FORMS.size())).clone();
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
    }
    Path file =
        Files.write(
            Files.createTempFile("damaged", ""),
            random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
    try {
      Decoded decoded = Decoded.from(file, ReadOptions.defaults());
      assertThat(decoded.rejects(), everyItem(matchesPattern("(?s)\\d+: .+")));
    } catch (InputException refusal) {
      assertThat(refusal.getMessage(), containsString(file.toString()));
    } finally {
      Files.delete(file);
    }
  }

  private static List<byte[]> allForms() {
    try {
      return forms().map(form -> (byte[]) form.get()[1]).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
