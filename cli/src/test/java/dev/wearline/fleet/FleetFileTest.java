package dev.wearline.fleet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Attachments;
import dev.wearline.transforms.job.ConfiguredAnalysis;
import dev.wearline.transforms.job.JobSpec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FleetFileTest {
  private static final String READINGS = "readings:\n  input: data\n";
  private static final String ANALYSES = "analyses:\n  stats: {}\n";

  @TempDir Path folder;

  private FleetFile read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private FleetFile read(byte[] content) throws IOException {
    return new FleetFile(
        Files.write(folder.resolve("f.yaml"), content).toString(),
        Map.of("TOP", "3", "HOST", "b:9092"));
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of(
            READINGS + "  aset: pump\n" + ANALYSES,
            "line 3: readings has no key aset. Did you mean asset?"),
        Arguments.of(
            READINGS + "analyses:\n  stat: {}\n",
            "line 4: analyses has no key stat. Did you mean stats?"),
        Arguments.of(
            READINGS + ANALYSES + "outptu: x\n",
            "line 5: the file has no key outptu. Did you mean output?"),
        Arguments.of(
            READINGS + "analyses:\n  stats:\n    horizon: 3\n",
            "line 5: stats has no key horizon. It belongs under life."),
        Arguments.of(
            READINGS + "analyses:\n  stats: {asset: a}\n",
            "line 4: stats has no key asset. It belongs under readings."),
        Arguments.of(
            READINGS + ANALYSES + "runner: spark\n",
            "line 5: the file has no key runner. Give --runner"),
        Arguments.of(
            READINGS + "analyses:\n  stats:\n    top: many\n",
            "line 5: top is 'many', but must be a whole number"),
        Arguments.of(
            READINGS + "analyses:\n  life: {horizon: 30d}\n",
            "line 4: horizon is '30d', but must be a number"),
        Arguments.of(
            READINGS + "analyses:\n  life:\n    backtestAges:\n    - 1\n    - old\n",
            "line 7: an item of backtestAges is 'old'"),
        Arguments.of(
            READINGS + "  runToFailure: 2\n" + ANALYSES,
            "line 3: runToFailure is '2', but must be true or false"),
        Arguments.of(
            READINGS + "  timeZone: [a, b]\n" + ANALYSES, "line 3: timeZone takes a single value"),
        Arguments.of(READINGS + "  time:\n" + ANALYSES, "line 3: time has no value"),
        Arguments.of(
            READINGS + "  input: more\n" + ANALYSES,
            "line 3: input is given twice; the first is on line 2"),
        Arguments.of(READINGS + "analyses: [stats]\n", "line 3: analyses must be a mapping"),
        Arguments.of(READINGS + "analyses:\n", "line 3: analyses is empty"),
        Arguments.of(READINGS + "analyses:\n  predict:\n", "line 4: predict needs the key model"),
        Arguments.of("readings:\n  asset: a\n" + ANALYSES, "line 1: readings needs the key input"),
        Arguments.of(ANALYSES, "line 1: the file has no key readings"),
        Arguments.of(
            "version: 2\nevents: x\n", "line 1: version is 2, but this release reads version 1"),
        Arguments.of(
            READINGS + "  asset: ${NONE}\n" + ANALYSES,
            "line 3: the environment variable NONE is not set"),
        Arguments.of(READINGS + "\tasset: a\n" + ANALYSES, "line 3: this is not valid YAML"),
        Arguments.of(
            READINGS + "analyses:\n  stats: {window: [1d}\n", "line 4: this is not valid YAML"),
        Arguments.of(
            "events:\n- {input: a, asset: b, kind: failure}\n" + ANALYSES,
            "line 2: events needs the key time"),
        Arguments.of(
            "events:\n  input: a\n  kind: {column: t, failures: [x]}\n" + ANALYSES,
            "line 3: kind has no key failures. Did you mean failure?"),
        Arguments.of(
            READINGS + "assets: {input: a, asset: b, instaled: c}\n" + ANALYSES,
            "line 3: assets has no key instaled. Did you mean installed?"),
        Arguments.of(
            READINGS + "watched: {from: 2020-01-01}\n" + ANALYSES,
            "line 3: watched says when a log was kept"),
        Arguments.of("- a\n", "line 1: a fleet file must be a mapping"),
        Arguments.of("", "line 1: the file is empty"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsRefusedWithItsLine(String text, String message) {
    assertThat(
        assertThrows(InputException.class, () -> read(text)).getMessage(),
        containsString("f.yaml " + message));
  }

  @Test
  void anyUnicodeEncodingIsReadAndAnotherIsRefused() throws IOException {
    String text = READINGS + "  asset: Gerät\n" + ANALYSES;
    for (byte[] content :
        List.of(
            text.getBytes(StandardCharsets.UTF_16),
            ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8))) {
      assertThat(read(content).toSpec(Map.of()).shared().get("asset"), contains("Gerät"));
    }
    assertThat(
        assertThrows(InputException.class, () -> read(text.getBytes(ISO_8859_1))).getMessage(),
        containsString("line 3: this is not plain text in UTF-8"));
  }

  @Test
  void keysBecomeTheOptionsOfTheSameNames() throws IOException {
    JobSpec spec =
        read("""
            version: 1
            readings:
              input: [a.csv, /b, "kafka://${HOST}/t"]
              asset: 007
              time: [day, hour]
              group: no
              cohort: ""
              label: $${TOP}
            analyses:
              stats: {window: [1d, all], top: "${TOP}", maxDelay: 1h}
              life:
                forecasts: off
                history: old/
              anomalies:
            output: out/
            format: jsonl
            """)
            .toSpec(Map.of("format", List.of("parquet")));

    assertThat(
        spec.shared(),
        is(
            Map.of(
                "input",
                List.of(folder + "/a.csv", "/b", "kafka://b:9092/t"),
                "asset",
                List.of("007"),
                "time",
                List.of("day,hour"),
                "group",
                List.of("no"),
                "cohort",
                List.of(""),
                "label",
                List.of("${TOP}"),
                "output",
                List.of(folder + "/out"),
                "format",
                List.of("parquet"))));
    assertThat(
        spec.analyses(),
        is(
            Map.of(
                "stats",
                Map.of(
                    "window", List.of("1d", "all"), "top", List.of("3"), "maxDelay", List.of("1h")),
                "life",
                Map.of("forecasts", List.of("false"), "history", List.of(folder + "/old")),
                "fleet",
                Map.of(),
                "anomalies",
                Map.of())));
  }

  @Test
  void aValueThatAnAnalysisRefusesGetsItsOwnLine() throws IOException {
    FleetFile fleet =
        read(READINGS + "analyses:\n  life:\n    top: 5\n  stats:\n    window: all\n    top: 0\n");
    ConfiguredAnalysis stats = fleet.toSpec(Map.of()).configure(Attachments.none(), folder).get(2);
    RuntimeException refusal =
        assertThrows(
            RuntimeException.class,
            () -> stats.plan(new InputRoles(Layout.CUSTOM, Map.of(), List.of(), false)));
    assertThat(fleet.located(refusal).getMessage(), containsString("line 8: top is 0"));
  }

  /** With -Dwearline.addFixtures, the schema is written anew. */
  @Test
  void thePublishedSchemaIsThatOfTheRegistry() throws IOException {
    Path published = Path.of(System.getProperty("wearline.home"), "docs/fleet.schema.json");
    if (System.getProperty("wearline.addFixtures") != null) {
      Files.writeString(published, FleetSchema.text());
    }
    assertThat(Files.readString(published), is(FleetSchema.text()));
    JsonNode analyses =
        new ObjectMapper().readTree(published.toFile()).at("/properties/analyses/properties");
    assertThat(analyses.at("/stats/properties/top/anyOf/0/type").asText(), is("integer"));
    assertThat(analyses.at("/predict/required/0").asText(), is("model"));
  }
}
