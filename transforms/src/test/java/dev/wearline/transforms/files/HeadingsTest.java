package dev.wearline.transforms.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.input.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What stands above the data in text and in sheets. */
class HeadingsTest {
  @TempDir Path folder;

  private Read read(String text, String options) throws IOException {
    return Read.of(folder, text, options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "at,flow,heat/,m3h,degC/,Pump flow,Bearing heat/2024-01-01,1,2|f flow=1.0 heat=2.0",
        "at,flow,heat/s,bar,°C/2024-01-01,1,2|f flow=1.0 heat=2.0",
        "TOA5,x/at,flow,heat/TS,RN,Deg C/,,Avg/2024-01-01,1,2|f flow=1.0 heat=2.0",
        ",A,,B/at,heat,vib,heat/2024-01-01,1,2,3|f A heat=1.0 vib=2.0 B heat=3.0",
        "at,A,,B,/,heat,vib,heat,vib/2024-01-01,1,2,3,4|f A heat=1.0 A vib=2.0 B heat=3.0 B vib=4.0"
      })
  void rowsOfUnitsAndSecondHeadersAreNoData(String lines, String reading) throws IOException {
    Read read = read(lines.replace('/', '\n'), "--time=at");
    assertThat(read.values(), contains(reading));
    assertThat(read.rejects(), is(empty()));
  }

  @Test
  void aSecondHeaderInAnotherOrderRefusesTheFile() {
    assertThat(
        Read.refusal(folder, "vib,heat\n1,2\nvib,heat\n1,2\nheat,vib\n2,1\n", ""),
        containsString("line 5"));
  }

  @Test
  void aFirstRowWithBadCellsIsNoRowOfUnits() throws IOException {
    assertThat(
        read("who,a,b\nA,Bad,Error\nB,1,2\n", "--asset=who").values(),
        contains("A a=NaN b=NaN", "B a=1.0 b=2.0"));
  }

  @Test
  void theHeaderOfPandasIsKnownAndAnyCanBeDeclared() throws IOException {
    assertThat(
        read(",0,1\n2024-01-01,0.5,2\n", "--time=column1").values(), contains("f 0=0.5 1=2.0"));
    assertThat(read("0,1,2\n3,4,5\n", "").values(), hasSize(2));
    assertThat(read("10,20\n3,4\n", "--header=true").values(), contains("f 10=3.0 20=4.0"));
    assertThat(read("x,y\n3,4\n5,6\n", "--header=false").values(), hasSize(3));
  }

  @Test
  void aBackslashEscapesAQuoteOnlyWhereNothingElseFits() throws IOException {
    Read read =
        read(
            "who,t\n\"2\\\" hose\",1\n\"C:\\\",2\n\"say \\\"a\\\"\",3\n\"3\\\", long\",4\n\"z\",5\n",
            "--asset=who");
    assertThat(
        read.values(),
        contains("2\" hose t=1.0", "C:\\ t=2.0", "say \"a\" t=3.0", "3\", long t=4.0", "z t=5.0"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a title line\n", "# note, 1\n", "line 7\n"})
  void aLateHeaderIsRefusedByItsLimit(String title) {
    assertThat(
        Read.refusal(folder, title.repeat(320) + "a,b\n" + "1,2\n".repeat(30), ""),
        containsString("limit of 300 lines"));
  }

  @Test
  void theVisibleSheetWithTheNamedColumnsIsTaken() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Cover").value(0, 0, "Pump report");
      for (String name : List.of("Old", "Costs", "Data")) {
        Worksheet sheet = book.newWorksheet(name);
        sheet.setVisibilityState(
            name.equals("Old") ? VisibilityState.HIDDEN : VisibilityState.VISIBLE);
        List<String> header = List.of(name.equals("Costs") ? "cost" : "heat", "day", "clock");
        header.forEach(column -> sheet.value(0, header.indexOf(column), column));
        sheet.value(1, 0, name.length());
        sheet.value(1, 1, 45_651);
        sheet.style(1, 1).format("yyyy-mm-dd").set();
        sheet.value(1, 2, 0.75);
        sheet.style(1, 2).format("h:mm").set();
      }
    }
    byte[] book = bytes.toByteArray();
    assertThat(Read.of(folder, book, "").values(), contains("f cost=5.0"));
    assertThat(Read.of(folder, book, "--measures=heat").values(), contains("f heat=4.0"));
    assertThat(Read.of(folder, book, "--sheet=old").values(), contains("f heat=3.0"));
    assertThat(Read.of(folder, book, "--time=day,clock").times(), contains("2024-12-25T18:00:00Z"));
    assertThat(
        assertThrows(InputException.class, () -> Read.of(folder, book, "--sheet=x")).getMessage(),
        containsString("Cover, Old (hidden), Costs, Data"));
  }

  @Test
  void xzIsReadAndAnOldWorkbookIsRefusedByName() throws IOException {
    assertThat(
        Read.of(folder, Containers.compress("xz", "t\n1\n".getBytes(UTF_8)), "").values(),
        contains("f t=1.0"));
    assertThat(
        assertThrows(
                InputException.class,
                () -> Read.of(folder, HexFormat.of().parseHex("d0cf11e0a1b11ae1"), ""))
            .getMessage(),
        containsString("(xls)"));
  }
}
