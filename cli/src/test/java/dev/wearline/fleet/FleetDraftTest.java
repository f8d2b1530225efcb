package dev.wearline.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetDraftTest {
  @TempDir Path folder;

  private void write(String name, String header, IntFunction<String> row, int rows)
      throws IOException {
    Path file = folder.resolve("plant").resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(
        file, Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  private FleetDraft draft() {
    return new FleetDraft(
        folder.resolve("plant").toString(),
        Optional.empty(),
        Location.of(folder.resolve("fleet.yaml")));
  }

  private JobSpec specOf(FleetDraft draft) throws IOException {
    return new FleetFile(
            Files.writeString(folder.resolve("fleet.yaml"), draft.text()).toString(), Map.of())
        .toSpec(Map.of());
  }

  @Test
  void rolesAreGuessedAndOtherFilesAreLeftOutWithAWord() throws IOException {
    write(
        "historian/a.csv",
        "Read At,Pump ID,Site,Run Hours,Broke,Heat",
        i -> "2024-01-%02d 06:00,p%d,north,%d,0,2.5".formatted(1 + i / 3, i % 3, i),
        60);
    write("orders.csv", "order,pump,text", i -> i + ",p1,seal", 3);
    Files.write(folder.resolve("plant/broken.parquet"), "PAR1".getBytes(UTF_8));
    FleetDraft draft = draft();
    JobSpec spec = specOf(draft);

    assertThat(
        spec.shared(),
        is(
            Map.of(
                "input",
                List.of(folder + "/plant/historian"),
                "time",
                List.of("Read At"),
                "asset",
                List.of("Pump ID"),
                "group",
                List.of("Site"),
                "age",
                List.of("Run Hours"),
                "failure",
                List.of("Broke"),
                "output",
                List.of(folder + "/out"))));
    assertThat(spec.analyses().keySet(), contains("anomalies", "fleet", "life", "stats"));
    assertThat(draft.doubts(), hasItem(containsString("orders.csv is left out")));
    assertThat(draft.doubts(), hasItem(containsString("broken.parquet")));
    assertThat(draft.doubts(), hasItem(containsString("read as UTC")));
    assertThat(draft.text(), containsString("# Unsure: asset=Pump ID: guessed from its name"));
  }

  @Test
  void aLogAndARegisterAreRecognised() throws IOException {
    write(
        "work.csv",
        "Order,Date,Truck,Type,Part,Cost",
        i ->
            "%d,2024-01-%02d,T%d,%s,brake,9.5"
                .formatted(i, 1 + i, i % 4, List.of("Breakdown", "Planned", "Wash").get(i % 3)),
        20);
    write(
        "list.csv",
        "Truck,Make,Depot,In service,Scrapped",
        i -> "T%d,M,north,2020-01-0%d,".formatted(i, 1 + i),
        4);

    JobSpec spec = specOf(draft());

    Map.of(
            "events[1].asset",
            "Truck",
            "events[1].time",
            "Date",
            "events[1].component",
            "Part",
            "events[1].kind.failure",
            "Breakdown",
            "events[1].kind.replacement",
            "Planned",
            "assets.cohort",
            "Make",
            "assets.group",
            "Depot",
            "assets.installed",
            "In service",
            "assets.retired",
            "Scrapped")
        .forEach((key, value) -> assertThat(key, spec.shared().get(key), contains(value)));
    assertThat(spec.analyses().keySet(), contains("fleet", "life"));
    assertThat(draft().doubts(), hasItem(containsString("rows with Wash are filtered")));
  }

  @Test
  void aTagOfHoursIsTheAgeAndARegisterMayHaveOtherDates() throws IOException {
    write(
        "tags.csv",
        "time,tag,value",
        i ->
            "2024-01-%02d,T%d.%s,%d"
                .formatted(1 + i / 4, i % 2, i / 2 % 2 == 0 ? "heat" : "RunHours", i),
        80);
    write(
        "list.csv",
        "Truck,In service,Last wash,Sold",
        i -> "T%d,2020-01-01,2023-05-01,".formatted(i),
        2);

    JobSpec spec = specOf(draft());

    Map.of("age", "RunHours", "assets.installed", "In service", "assets.retired", "Sold")
        .forEach((key, value) -> assertThat(key, spec.shared().get(key), contains(value)));
  }

  @Test
  void aLogMayBeMostlyInspections() throws IOException {
    write("a.csv", "time,pump,heat", i -> "2024-01-%02d,P1,2.5".formatted(1 + i), 20);
    write(
        "orders.csv",
        "pump,date,work_type",
        i -> "P1,2024-01-%02d,%s".formatted(1 + i, i == 7 ? "Corrective" : "Inspection"),
        20);

    assertThat(draft().doubts(), hasItem(containsString("rows with Inspection are filtered")));
  }

  @Test
  void theWeatherIsProposedAsGiven() throws IOException {
    write(
        "a.csv",
        "time,Ambient C,winding,wind_speed",
        i -> "2024-01-%02d,%d,2.5,7".formatted(1 + i, i),
        20);

    assertThat(
        specOf(draft()).analyses().get("health").get("given"), contains("Ambient C", "wind_speed"));
  }

  @Test
  void aColumnsNameStaysText() throws IOException {
    String name = "#x: ${HOME} [y]";
    write("a.csv", "v," + name, i -> i + ",m" + i % 4, 40);
    FleetDraft draft = draft();

    assertThat(specOf(draft).shared().get("asset"), contains(name));
    assertThat(specOf(draft).analyses().keySet(), contains("anomalies", "fleet", "stats"));
    assertThat(draft.doubts(), hasItem(containsString("only because its values repeat")));
    assertThat(draft.doubts(), hasItem(containsString("the order of the rows is the clock")));
  }

  @Test
  void whatARunWouldRefuseIsSaid() throws IOException {
    write("a.csv", "day,heat", i -> "0" + (1 + i) + "/02/2024,1", 5);
    assertThat(
        draft().doubts(),
        hasItem(allOf(containsString("will be refused"), containsString("--timeFormat"))));
  }

  @Test
  void filesThatBeginTogetherAreMachinesEvenWithAFurtherSensorOrALargerLog() throws IOException {
    IntFunction<String> row =
        i -> "2024-01-01 06:%02d,%s,1.5,2.5".formatted(i, i % 2 == 0 ? "Run" : "Idle");
    write("north/T1.csv", "time,state,wind,power", row, 40);
    write("south/T1.csv", "time,state,wind,power,heat", i -> row.apply(i) + ",3", 40);
    write("orders.csv", "order,hours,text", i -> i + ",2," + "The seal leaked. ".repeat(40), 30);

    FleetDraft draft = draft();

    assertThat(
        specOf(draft).shared().get("input"),
        contains(folder + "/plant/north", folder + "/plant/south"));
    assertThat(specOf(draft).shared().containsKey("asset"), is(false));
    assertThat(draft.doubts(), hasItem(containsString("if state names the machines")));
    assertThat(
        draft.doubts(), hasItem(containsString("files of the same name count as one asset")));
  }

  @Test
  void theColumnThatTellsApartTheRowsOfOneTimeIsTheAssetInAnyLanguage() throws IOException {
    Path file =
        Files.write(
            folder.resolve("a.csv"),
            Stream.concat(
                    Stream.of("Время,Насос,Температура"),
                    IntStream.range(0, 60)
                        .mapToObj(
                            i ->
                                "2024-01-%02d,%d,%d".formatted(1 + i / 3, 100 + i % 3, 50 + i % 2)))
                .toList(),
            Charset.forName("windows-1251"));

    JobSpec spec =
        specOf(
            new FleetDraft(
                file.toString(),
                Optional.of(Charset.forName("cp1251")),
                Location.of(folder.resolve("fleet.yaml"))));

    assertThat(spec.shared().get("asset"), contains("Насос"));
    assertThat(spec.shared().get("encoding"), contains("windows-1251"));
  }
}
