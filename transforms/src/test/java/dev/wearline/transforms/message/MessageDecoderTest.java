package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.time.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageDecoderTest {
  private static final String FIRST = "{\"date\":\"2024-01-01\",\"value\":1}";

  /**
   * Decodes the messages with a decoder that sampled the first ones and then went through a
   * checkpoint.
   */
  private static List<String> decode(int sampled, String... messages) {
    return decode(ReadOptions.defaults(), sampled, messages);
  }

  private static List<String> decode(ReadOptions options, int sampled, String... messages) {
    List<byte[]> bytes =
        Stream.of(messages)
            .map(message -> message == null ? null : message.getBytes(UTF_8))
            .toList();
    Packer saved = new Packer();
    MessageDecoder.fromSample("t", List.of(options), List.of(), bytes.subList(0, sampled))
        .pack(saved);
    MessageDecoder decoder =
        MessageDecoder.unpack("t", List.of(options), new Unpacker(saved.toBytes()), 2);
    List<String> rows = new ArrayList<>();
    MessageDecoder.Receiver receiver =
        new MessageDecoder.Receiver() {
          @Override
          public void reading(int item, Reading reading, Supplier<String> text) {
            List<Double> values =
                IntStream.range(0, reading.schema().measures().size())
                    .mapToObj(reading::measure)
                    .toList();
            reading
                .flaws()
                .forEach(
                    flaw -> rows.add(flaw.column() + " " + flaw.text() + " " + flaw.problem()));
            rows.add(
                reading.asset()
                    + " "
                    + Micros.toInstant(reading.time())
                    + (reading.failed() ? " failed " : " ")
                    + values);
          }

          @Override
          public void reject(int item, String reason, String text) {
            rows.add(item + "! " + reason + " | " + text);
          }

          @Override
          public void skippedValue() {
            rows.add("skipped");
          }
        };
    bytes.forEach(
        message ->
            decoder.decode(
                new Message("t", new byte[] {0, 9}, message, 7 * Micros.SECOND),
                0,
                List.of(receiver)));
    return rows;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"value\": \"2.5\", \"DATE\": \"2024-01-02 0:00:00\", \"more\": {\"a\": [1]}}",
        "[{\"date\":1704153600,\"value\":25e-1}]",
        "value,date\n2.5,2024-01-02\n"
      })
  void everyShapeGivesTheSameReading(String message) {
    assertThat(decode(1, FIRST, message).get(1), is("t 2024-01-02T00:00:00Z [2.5]"));
  }

  @Test
  void linesOfCsvTakeTheirNamesFromAHeaderOrALayout() {
    assertThat(
        decode(2, "timestamp;value", "2024-01-02;2,5"), contains("t 2024-01-02T00:00:00Z [2.5]"));
    assertThat(
        decode(1, "7.0,3" + ",1".repeat(24) + ",3").get(0),
        startsWith("7 1970-01-01T00:00:07Z failed [1.0,"));
  }

  @Test
  void lineProtocolIsReadAndTextAmongItIsNoHeader() {
    assertThat(
        decode(
            3, "pump t=1 1704067200\npump t=2 1704067260", "pump t=3 1704067320", "pump,id=1 t="),
        contains(
            is("t 2024-01-01T00:00:00Z [1.0]"),
            is("t 2024-01-01T00:01:00Z [2.0]"),
            is("t 2024-01-01T00:02:00Z [3.0]"),
            startsWith("0! the message is neither")));
  }

  @Test
  void aColumnMayTurnUpLate() {
    assertThat(
        decode(1, "{\"a\":1,\"b\":null}", "{\"b\":2}", "{\"a\":3,\"c\":4}").stream()
            .map(row -> row.replaceFirst(".*Z ", ""))
            .toList(),
        contains("[1.0]", "[NaN, 2.0]", "[3.0, NaN, 4.0]"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"value\":5,\"timestamp\":\"x\"",
        "\"serial_number\":\"Z\"",
        "\"id\":3,\"cycle\":1,\"s1\":1",
        "\"value\":null",
        "\"other\":\"1,5\""
      })
  void aStrayMessageChangesNoOtherRowWhetherItComesEarlyOrLate(String fields) {
    String usual = "{\"date\":\"2024-01-01\",\"heat\":2.5}";
    String[] messages = {usual, usual, usual, usual.replace("}", "," + fields + "}"), usual};

    for (int sampled : List.of(3, 5)) {
      List<String> rows = decode(sampled, messages);
      assertThat(
          List.of(rows.get(0), rows.get(rows.size() - 1)),
          everyItem(is("t 1970-01-01T00:00:07Z [2.5]")));
    }
  }

  @Test
  void aStrayFieldTakesNoRoleOfALayout() {
    assertThat(
        decode(
                1,
                FIRST,
                FIRST.replace("}", ",\"id\":3}"),
                FIRST.replace("}", ",\"label\":\"left pump\"}"),
                FIRST)
            .stream()
            .distinct()
            .toList(),
        contains("t 2024-01-01T00:00:00Z [1.0]", "skipped"));
  }

  @Test
  void aBadValueCostsOnlyItsCell() {
    String[] messages = {
      "{\"a\":1}",
      "{\"a\":1,\"b\":2,\"c\":3}",
      "{\"a\":1,\"b\":\"x\",\"c\":4}",
      "{\"a\":\"x\",\"c\":5}"
    };

    assertThat(
        decode(1, messages).subList(2, 6),
        contains(
            is("b x is not a number"),
            endsWith("[1.0, NaN, 4.0]"),
            is("a x is not a number"),
            endsWith("[NaN, NaN, 5.0]")));
    assertThat(
        decode(ReadOptions.defaults().withMeasures(List.of("a", "B")), 1, messages).subList(2, 6),
        contains(
            is("B x is not a number"),
            endsWith("[1.0, NaN]"),
            is("a x is not a number"),
            endsWith("[NaN, NaN]")));
  }

  @Test
  void aMessageWithManyNamesLeavesRoomForUsualAndNamedFields() {
    String many =
        IntStream.range(0, 1200)
            .mapToObj(i -> "\"k" + i + "\":\"x\"")
            .collect(Collectors.joining(",", "{", "}"));
    String[] messages = {many, "{\"a\":1}", "{\"a\":2}", "{\"a\":3,\"late one\":4}"};

    assertThat(
        decode(3, messages),
        contains(
            is("skipped"),
            endsWith("[NaN]"),
            endsWith("[1.0]"),
            endsWith("[2.0]"),
            is("skipped"),
            endsWith("[3.0]")));
    assertThat(
        decode(ReadOptions.defaults().withMeasures(List.of("late_one")), 3, messages).get(3),
        endsWith("[4.0]"));
  }

  @Test
  void theKeyAndTheTimestampAreColumnsApartFromFieldsOfLikeNames() {
    ReadOptions options =
        ReadOptions.defaults().withColumn(Role.ASSET, "_key").withColumn(Role.TIME, "_timestamp");
    String message = "{\"key\":\"k\",\"timestamp\":\"2024-01-01\",\"value\":1}";

    assertThat(decode(options, 1, message), contains("0x0009 1970-01-01T00:00:07Z [1.0]"));
    assertThat(
        decode(options.withColumn(Role.ASSET, "_topic"), 1, message), contains(startsWith("t ")));
  }

  @Test
  void whatCannotBeDecodedIsRejectedAlone() {
    assertThat(
        decode(
            1,
            FIRST,
            null,
            "",
            "hello",
            "{\"date\":",
            "[3,{\"date\":\"2024-01-01\",\"value\":[1]}," + FIRST + "]",
            "[".repeat(100)),
        contains(
            is("t 2024-01-01T00:00:00Z [1.0]"),
            is("0! the message is a tombstone | "),
            is("0! the message is empty | "),
            startsWith("0! the message is neither JSON nor CSV"),
            startsWith("0! the message is not valid JSON"),
            is("0! a row must be a JSON object | 3"),
            is("value [1] is not a number"),
            is("t 2024-01-01T00:00:00Z [NaN]"),
            is("t 2024-01-01T00:00:00Z [1.0]"),
            startsWith("0! the message is not valid JSON")));
  }

  @Property(seed = "28", tries = 2000)
  void aDamagedMessageNeverStopsTheRun(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder message =
        new StringBuilder(
            random.nextBoolean()
                ? "[" + FIRST + ",{\"_row\":1,\"_time\":\"2024-01-01T00:00:00Z\"}]"
                : "date,value\n2024-01-02,1\n\"x\",2");
    for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
      message.setCharAt(
          random.nextInt(message.length()), "{}[]\",:\n\0é9e-".charAt(random.nextInt(13)));
    }
    assertThat(decode(1, FIRST, message.toString()).size(), greaterThan(1));
  }
}
