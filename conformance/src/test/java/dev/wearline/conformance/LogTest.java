package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lives from a maintenance log and a register, in files and in topics. */
class LogTest extends WithLogs {
  private static final String RANDOM_LOG =
      """
      events:
      - input: '%s'
        asset: unit
        time: day
        component: part
        kind: {column: type, failure: [BROKE], replacement: swap, retirement: [scrap]}
        mergeWithin: %sd
      assets: {input: '%s', asset: unit, cohort: make, installed: since, retired: gone}
      watched: {from: %s, until: %s}
      maxRejects: 0.5
      analyses: {life: {form: 2p}, stats: {window: [30d, all]}}
      """;

  private static String fleetOf(PlainLog log, Object events) throws IOException {
    return RANDOM_LOG.formatted(
        events,
        PlainLog.MERGE_WITHIN,
        table(log.register),
        PlainLog.date(PlainLog.FROM),
        PlainLog.date(PlainLog.UNTIL));
  }

  @ParameterizedTest
  @CsvSource({"direct, 1", "direct, 2", "spark, 3", "flink, 4"})
  void aRandomLogGivesTheLivesOfThePlainModelFromFilesAndFromATopic(String runner, long seed)
      throws Exception {
    PlainLog log = new PlainLog(seed);
    Results files = run(runner, fleetOf(log, table(log.orders)));

    files.of("life").assertHolds("lives", log.lives);
    assertThat(files.of("life").where("rejects", "item", ""), hasSize(log.rejects));
    assertThat(
        files.of("life").table("rejects").stream().map(row -> row.get("reason")).toList(),
        hasItems(
            containsString("before the asset's installation"),
            containsString("after the retirement")));
    assertSameRows(run(runner, fleetOf(log, topicOf(log.orders)), "--stopAtEnd"), files, false);
  }

  @Test
  void publicLogsGiveTheirFits() throws IOException {
    Results azure =
        run(
            "direct",
            """
        events:
        - {input: 'DATA/PdM_failures.csv', kind: failure, asset: machineID, time: datetime, component: failure}
        - {input: 'DATA/PdM_maint.csv', kind: replacement, asset: machineID, time: datetime, component: comp}
        watched: {from: 2020-01-01T06:00, until: 2021-01-01T06:00}
        analyses: {life: {form: 2p}}
        """
                .replace("DATA", RealData.path("data/maintenance/azure").toString()));
    Results excavators =
        run(
            "direct",
            """
        events: {input: '%s', asset: Asset, cohort: Asset, time: BscStartDate, kind: {column: PMType, failure: PM01}}
        analyses: {life: {form: 2p}}
        """
                .formatted(RealData.path("data/maintenance/excavator-work-orders.csv")));

    assertThat(
        azure.of("life").where("fits", "final", "1").stream()
            .map(
                fit ->
                    String.format(
                        Locale.ROOT,
                        "%s %s %.3f %.6f",
                        fit.get("cohort"),
                        fit.get("failures"),
                        Double.valueOf(fit.get("scale")),
                        Double.valueOf(fit.get("shape"))))
            .toList(),
        contains(
            "all/comp1 192 3457.352 1.725878",
            "all/comp2 259 2852.722 1.619952",
            "all/comp3 131 4165.349 1.904018",
            "all/comp4 179 3563.904 1.936734"));
    assertThat(excavators.of("life").where("fits", "final", "1", "chosen", "1"), hasSize(5));
    assertThat(
        excavators.of("life").summary().get("notes").toString(),
        allOf(containsString("nothing says when it began"), containsString("over twice as old")));
  }

  @Test
  void anAgeIsTheRiseOfTheCounterAndItsResetAtARepairIsNoFurtherLife() throws IOException {
    Path readings =
        table(
            "day,unit,kind,km 2024-01-01,a,van,100 2024-01-02,a,van,200 2024-01-03,a,van,300 2024-01-04,a,van,350 2024-01-05,a,van,0 2024-01-06,a,van,40"
                + " 2024-01-01,b,van,1000 2024-01-06,b,van,1500");
    Path events = table("day,unit 2024-01-02T12:00,a 2024-01-04T12:00,a 2023-12-22,b");

    run(
            "direct",
            """
        readings: {input: '%s', asset: unit, time: day, cohort: kind, age: km}
        events: {input: '%s', asset: unit, time: day, kind: failure}
        assets: {input: '%s', asset: unit, installed: since}
        watched: {from: 2023-12-31}
        analyses: {life: {}}
        """
                .formatted(readings, events, table("unit,since a, b,2023-11-22")))
        .of("life")
        .assertHolds(
            "lives",
            Stream.of("a 100 200 1", "a 0 150 1", "a 0 40 0", "b 250 750 0")
                .map(
                    life ->
                        Results.row(
                            "asset,entry,age,failed,cohort", (Object[]) (life + " van").split(" ")))
                .toList());
  }

  @Test
  void namesThatDoNotMatchAreShownWithTheirCauseAndABadLogIsNotHiddenByGoodReadings()
      throws IOException {
    List<String> readings =
        Stream.concat(
                Stream.of("day,unit,heat"),
                IntStream.range(0, 60)
                    .mapToObj(i -> PlainLog.date(i) + (i % 2 == 0 ? ",P1,5" : ",007,5")))
            .toList();
    Path file =
        write(
            ".yaml",
            """
        readings: {input: '%s', asset: unit, time: day}
        events: {input: '%s', asset: unit, time: day, kind: {column: type, failure: [x, y]}}
        analyses: {life: {}, anomalies: {}}
        """
                .formatted(
                    table(readings),
                    table(
                        "day,unit,type 2023-01-09,p1,x 2023-01-09,7,x 2023-01-09,Q,x soon,P1,x")));

    Launcher.Outcome outcome =
        Launcher.startJob("direct", folder.resolve("names"), "run", file.toString()).outcome();

    assertThat(outcome.status(), is(3));
    Stream.of(
            "differ in case: 'p1' for 'P1'",
            "differ in leading zeros: '7' for '007'",
            "1 asset of the events is not in the readings: 'Q'",
            "has the value y in column type",
            "25.0% of the events were rejected",
            "anomalies takes only the readings")
        .forEach(words -> assertThat(outcome.err(), containsString(words)));
  }

  @Test
  void whatMayBeWrongWithALogIsSaid() throws IOException {
    List<String> orders =
        new ArrayList<>(
            List.of("day,unit,type,part", "2043-01-01,a,broke,Belt", "2023-03-01,a,borke,belt"));
    IntStream.range(0, 24)
        .forEach(i -> orders.add(PlainLog.date(i / 2 * 90 + i % 2) + ",a,broke,belt"));

    String notes =
        run(
                "direct",
                """
   events: {input: '%s', asset: unit, time: day, component: part, kind: {column: type, failure: broke}}
   assets: {input: '%s', asset: unit, installed: since}
   analyses: {life: {}}
   """
                    .formatted(table(orders), table("unit,since a,2010-01-01")))
            .of("life")
            .summary()
            .get("notes")
            .toString();

    Stream.of(
            "far from the others, 2043",
            "'Belt' and 'belt'",
            "'borke' (1)",
            "12 failures came within 3 days",
            "installed over two years before")
        .forEach(words -> assertThat(notes, containsString(words)));
  }

  @Test
  void aWrongColumnOfTheLogIsRefusedWithItsLine() throws IOException {
    Path file =
        write(
            ".yaml",
            "analyses: {life: {}}\nevents:\n- input: '%s'\n  asset: unit\n  time: day\n  component: parts\n  kind: failure\n"
                .formatted(table("day,unit,part 2024-01-01,a,b")));

    assertThat(
        Launcher.run("run", file.toString(), "--output=" + folder.resolve("none")).err(),
        allOf(containsString("line 6: component: parts"), containsString("Did you mean part?")));
  }
}
