package dev.wearline.transforms.files;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongFormTest {
  private static final String TAGS = "--time=at --tag=tag --value=v";
  private static final String SPLIT = TAGS + " --tagPattern=(?<asset>[^.]+)\\.(?<measure>.+)";
  @TempDir Path folder;

  private Read read(String text, String options) throws IOException {
    return Read.of(folder, text, options);
  }

  @Test
  void rowsOfOneAssetAndTimeMakeOneReadingInAnyOrderAndAcrossFiles() throws IOException {
    Files.writeString(
        folder.resolve("a.csv"),
        "tag,at,v\nP1.vib,2024-01-02,3\nP2.vib,2024-01-01,7\nP1.vib,2024-01-01,2\n");
    Files.writeString(
        folder.resolve("b.csv"),
        "v,at,tag\nBad,2024-01-01,P2.heat\nON,2024-01-01,P1.run\n1,2024-01-01,stray\n");
    Read read = Read.of(FilePlan.of(List.of(folder.toString()), Read.options(SPLIT.split(" "))));
    assertThat(read.values(), contains("P2 heat=NaN vib=7.0", "P1 run=1.0 vib=2.0", "P1 vib=3.0"));
    assertThat(read.plan().roles().measures(), contains("heat", "run", "vib"));
    assertThat(read.counts().get(Counts.ROWS_USED), is(5L));
    assertThat(
        read.quality(),
        contains("heat|is not a number|1|2|Bad", "tag|does not match --tagPattern|1|4|stray"));
  }

  @Test
  void tagsMayFillRolesAndBeChosen() throws IOException {
    String text =
        "tag,at,v\nhours,2024-01-01,120\nstate,2024-01-01,TRIP\nmodel,2024-01-01,X\nVIB,2024-01-01,2\nheat,2024-01-01,3\n";
    String roles = TAGS + " --age=hours --cohort=model --failure=state --failureValues=TRIP";
    Reading reading = read(text, roles).readings().get(0);
    assertThat(
        List.of(reading.age(0), reading.failed(), reading.cohort(), reading.group()),
        contains(120.0, true, "X", "X"));
    assertThat(read(text, roles).values(), contains("f VIB=2.0 heat=3.0"));
    assertThat(read(text, roles + " --measures=vib").values(), contains("f vib=2.0"));
    assertThat(
        Read.refusal(folder, text, TAGS + " --failure=stat"),
        containsString("Did you mean state?"));
    assertThat(
        Read.refusal(folder, text, TAGS + " --measures=het"), containsString("Did you mean heat?"));
    assertThat(
        Read.refusal(folder, text, SPLIT), containsString("check --tag, --tagPattern and --where"));
    assertThat(Read.refusal(folder, text, "--tag=tag --value=v"), containsString("--time"));
  }

  @Test
  void theValueMayBeInOneOfSeveralColumns() throws IOException {
    String text = "tag,at,v,intvalue\na,2024-01-01,1.5,\nb,2024-01-01,,7\n";
    assertThat(read(text, TAGS).notes(), containsString("--value=v,intvalue"));
    assertThat(
        read(text, "--time=at --tag=tag --value=v,intvalue").values(), contains("f a=1.5 b=7.0"));
  }

  @Test
  void anAgeWithItsOwnTimesIsWarnedOf() throws IOException {
    assertThat(
        read("tag,at,v\nhours,2024-01-01,1\nvib,2024-01-02,2\n", TAGS + " --age=hours").notes(),
        containsString("since its tag has other times"));
  }

  @Test
  void aReadingWithoutTheTagOfItsCohortIsWarnedOf() throws IOException {
    String text = "tag,at,v\nvib,2024-01-02,2\nmodel,2024-01-02,X\n";
    assertThat(read(text, TAGS + " --cohort=model").notes(), not(containsString("unknown")));
    assertThat(
        read(text + "vib,2024-01-01,1\n", TAGS + " --cohort=model").notes(),
        containsString("for 1 row the cohort or group is unknown"));
  }

  @Test
  void tagsThatDifferInCaseAreNotSplitWithoutAWord() throws IOException {
    String text = "tag,at,v\noil,2024-01-01,1\nOil,2024-01-02,2\n";
    assertThat(read(text, TAGS).notes(), containsString("such as Oil and oil"));
    assertThat(read(text, TAGS + " --measures=oil").notes(), not(containsString("in case")));
  }

  @Test
  void aTagThatComesTwiceKeepsItsLastValueAndIsCounted() throws IOException {
    Read read = read("tag,at,v\na,2024-01-01,1\na,2024-01-01,2\n", TAGS);
    assertThat(read.values(), contains("f a=2.0"));
    assertThat(read.notes(), containsString("in 1 row, a comes more than once at one time"));
  }

  @Test
  void longFormIsNeverOneSeriesWithoutAWord() throws IOException {
    String byTag = "tag,timestamp,value\n" + "a,2024-01-01,1\n".repeat(2000) + "b,2024-01-01,2\n";
    String byValues =
        "what,timestamp,value\na,2024-01-01,1\nb,2024-01-01,2\na,2024-01-02,1\nb,2024-01-02,2\n";
    assertThat(Read.refusal(folder, byTag, ""), containsString("--tag=tag --value=value"));
    assertThat(Read.refusal(folder, byValues, ""), containsString("--tag=what"));
    assertThat(read(byTag, "--tag=").values(), hasSize(2001));
    assertThat(
        read(byValues.replace("timestamp,value", "at,x"), "--time=at").notes(),
        containsString("--tag=what --value=x"));
  }

  @Test
  void theLimitOfTagsHoldsUnlessSomeAreChosen() throws IOException {
    String text =
        "tag,at,v\n"
            + IntStream.range(0, 10_050)
                .mapToObj(i -> "t" + i + ",2024-01-01,1\n")
                .collect(Collectors.joining());
    assertThat(Read.refusal(folder, text, TAGS), containsString("limit of 10,000 different tags"));
    assertThat(read(text, TAGS + " --measures=t10049").values(), contains("f t10049=1.0"));
  }

  @Test
  void annotatedCsvHasTablesWithDifferentColumns() throws IOException {
    Read read =
        read(
            """
        #group,false,false,true,false,false,true,true,true
        #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,double,string,string,string
        #default,_result,,,,,,,P1
        ,result,table,_start,_time,_value,_field,_measurement,id
        ,,0,2020-01-01T00:00:00Z,2024-01-01T00:00:00Z,2.5,vib,pump,

        #datatype,string,long,string,string,string,dateTime:RFC3339,boolean
        ,result,table,id,_measurement,_field,_time,_value
        ,,1,P1,pump,run,2024-01-01T00:00:00Z,true
        """,
            "--asset=id --tag=_field");
    assertThat(read.values(), contains("P1 run=1.0 vib=2.5"));
    assertThat(read.times(), contains("2024-01-01T00:00:00Z"));
  }
}
