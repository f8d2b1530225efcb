package dev.wearline.transforms.files;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.transforms.job.RejectLimit;
import dev.wearline.transforms.reading.Reading;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cells that are not plain numbers, and the options that say what they mean. */
class CellsTest {
  @TempDir Path folder;

  private Read read(String text, String options) throws IOException {
    return Read.of(folder, text, options);
  }

  @Test
  void aBadCellIsMissingAndCountedAndItsRowIsUsed() throws IOException {
    Read read = read("f,a,b\n0,1,2\n0,1,2\n0,3,4\n1,I/O Timeout,5\n0,OFF,1e999\n", "--failure=f");
    assertThat(read.values().subList(3, 5), contains("f a=NaN b=5.0", "f a=NaN b=NaN"));
    assertThat(read.failures(), contains(false, false, false, true, false));
    assertThat(
        read.quality(), contains("a|is not a number|2|5|I/O Timeout", "b|is too large|1|6|1e999"));
  }

  @Test
  void truthAndNumbersWithOneUnitAreMeasures() throws IOException {
    Read read =
        read("on,valve,t,load\n" + "true,OFF,45 °C,12%\n".repeat(5) + "False,on,113 °F,7\n", "");
    assertThat(
        read.values().subList(4, 6),
        contains("f on=1.0 valve=0.0 t=45.0 load=12.0", "f on=0.0 valve=1.0 t=NaN load=7.0"));
    assertThat(read.quality(), contains("t|has another unit than the first rows|1|7|113 °F"));
    assertThat(
        read("n,p\n" + "1,2 bar\n1,2 bar\n1,30 mbar\n".repeat(2), "").quality(),
        contains("p|has another unit than the first rows|2|4|30 mbar"));
  }

  @ParameterizedTest
  @CsvSource({"Bad,5000", "'',5000", "Waiting,900"})
  void aColumnWhoseNumbersBeginLateIsAMeasure(String word, int rows) throws IOException {
    Read read = read("a,b\n" + ("1," + word + "\n").repeat(rows) + "1,2\n".repeat(50), "");
    assertThat(read.values().get(rows), is("f a=1.0 b=2.0"));
  }

  @Test
  void aColumnThatIsPassedOverIsNamed() throws IOException {
    assertThat(
        read("a,who,none\n1,x,\n2,y,\n", "").notes(),
        allOf(containsString("column who: text"), containsString("column none: empty")));
    assertThat(
        read("date,value,heat\n2024-01-01,1,2\n", "").notes(),
        containsString("column heat: not the layout's measure; --measures"));
  }

  @Test
  void thousandsThatRestOnAnotherColumnsOddMarkGetANote() throws IOException {
    String stray = "wear,size\n12.010,\"3,7\"\n12.020,4\n";
    assertThat(read(stray, "").values(), hasItem("f wear=12010.0 size=3.7"));
    assertThat(
        read(stray, "").notes(), containsString("column wear, the point in text like '12.010'"));
    assertThat(read(stray, "--decimal=point").values(), hasItem("f wear=12.02 size=4.0"));
    assertThat(
        read("wear;size\n12,010;3.7\n12,020;4\n", "").notes(), containsString("--decimal=comma"));
    for (String usual : List.of("km;size\n12.010;3,7\n", "km,size\n\"12,010\",3.7\n")) {
      assertThat(read(usual, "").notes(), not(containsString("--decimal")));
    }
  }

  @Test
  void missingCodesAreHintedAtAndCanBeDeclared() throws IOException {
    String text = "age,t\n1,45\n2,-9999.0\n-9999,65535\n4,Off\n5,46\n";
    assertThat(
        read(text, "--measures=t").notes(),
        allOf(containsString("--missing=-9999"), containsString("--missing=65535")));
    Read read = read(text, "--age=age --missing=-9999,65535,off");
    assertThat(read.values(), contains("f t=45.0", "f t=NaN", "f t=NaN", "f t=NaN", "f t=46.0"));
    assertThat(read.quality(), is(empty()));
    assertThat(read.notes(), not(containsString("--missing")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q=Good|1,3",
        "q=GOOD|1,3",
        "q!=Good|2,4",
        "q=|4",
        "n>9|2,3",
        "n<=9|1",
        "n=10|2",
        "id=7|2",
        "id=007|1",
        "at>=2024-01-02|2,3,4",
        "n>=9 --where=q=Good|1,3"
      })
  void conditionsFilterRows(String condition, String kept) throws IOException {
    Read read =
        read(
            "at,id,q,n,v\n1.1.2024,007,Good,9,1\n2.1.2024,7,Bad,10.0,2\n3.1.2024,x,Good,11,3\n1.2.2024,x,,NA,4\n",
            "--time=at --measures=v --where=" + condition);
    assertThat(
        read.values(), is(Stream.of(kept.split(",")).map(value -> "f v=" + value + ".0").toList()));
    assertThat(read.rejects(), is(empty()));
  }

  @Test
  void aConditionThatKeepsNothingAndAnUnusedQualityAreNoted() throws IOException {
    String text = "t,quality,failure\n1,Good,0\n0,Bad,1\n";
    assertThat(
        read(text, "").notes(),
        allOf(containsString("--where=quality=Good"), containsString("--failure=failure")));
    assertThat(read(text, "--where=quality=Fine").notes(), containsString("no row meets --where"));
    assertThat(
        Read.refusal(folder, text, "--where=qualty=Good"), containsString("Did you mean quality?"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t,quality/1,Good/1,Good_Override/1,Bad/1,Good|--where='quality!=Bad'",
        "t,quality/1,0/1,0/1,1/1,0|--where with the code for good",
        "t/1/3.4028235E+38|--missing=3.4028235E38",
        "at,host,id,a,b/2024-01-01,g,P1,1,1/2024-01-01,g,P2,1,1/2024-01-02,g,P1,1,1/2024-01-02,g,P2,1,1|--asset=host,id"
      })
  void aLikelyMistakeGetsANote(String lines, String note) throws IOException {
    assertThat(
        read(lines.replace('/', '\n'), lines.startsWith("at") ? "--time=at --asset=host" : "")
            .notes(),
        containsString(note));
  }

  @Test
  void marksOfFailureCanBeNamedOrReversed() throws IOException {
    String text = "state,code,gone\nNORMAL,1,1\nRECOVERING,1,censored\nBROKEN,2.0,0\n";
    for (String options :
        List.of(
            "--failure=state --failureValues=broken",
            "--failure=code --failureValues=2,3",
            "--censored=gone")) {
      assertThat(options, read(text, options).failures(), contains(false, false, true));
    }
    assertThat(
        read(text, "--label=state --failureValues=BROKEN").readings().stream()
            .map(Reading::label)
            .toList(),
        contains(false, false, true));
    assertThat(
        Read.refusal(folder, text, "--failure=state"), containsString("--failureValues=BROKEN"));
  }

  @Test
  void unknownMarksBeyondTheFirstRowsFailTheRun() throws IOException {
    String start = "state,t\n" + "0,1\n".repeat(2000);
    Read none = read(start + "TRIP,1\n", "--failure=state");
    assertThat(none.notes(), containsString("--failureValues"));
    assertThat(new RejectLimit().allows(none.counts()), is(false));
    assertThat(
        new RejectLimit().allows(read(start + "TRIP,1\n1,1\n", "--failure=state").counts()),
        is(true));
  }

  @Test
  void aRoleMayHaveSeveralColumnsAndANameACommaOfItsOwn() throws IOException {
    Read read =
        read(
            "site,\"unit, no\",\"Wind, max\",Wind\nN,7.0,9,1\n,,1,1\n",
            "--asset=site,unit, no --cohort=site,Wind --measures=Wind, max,Wind");
    assertThat(read.values(), contains("N/7 Wind, max=9.0 Wind=1.0"));
    assertThat(read.readings().get(0).cohort(), is("N/1"));
    assertThat(read.rejects(), hasSize(1));
  }

  @Test
  void aRowOfTotalsIsFilteredButAMachineCalledTotalIsNot() throws IOException {
    assertThat(read("who,t\nA,1\nB,2\nTotal:,3\n", "--asset=who").values(), hasSize(2));
    assertThat(
        read("at,t\n2024-01-01,1\nGrand Total,1\n", "--time=at").quality(),
        contains("at|starts a row of totals|1|3|Grand Total"));
    assertThat(
        read("t,who\n1,A\n2,Average\n3,Total\n", "--asset=who").values(),
        contains("A t=1.0", "Average t=2.0"));
    assertThat(
        read("who,t\n" + "A,1\n".repeat(2000) + "Total,1\n".repeat(9), "--asset=who").values(),
        hasSize(2009));
    assertThat(read("who,t\nTotal,1\nTotal,2\n", "--asset=who").values(), hasSize(2));
  }
}
