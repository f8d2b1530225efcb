package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.core.JsonParser;
import dev.wearline.transforms.input.PlainNumbers;
import dev.wearline.transforms.trees.Flattener;
import dev.wearline.transforms.trees.Trees;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonShapeTest {
  private static final String FORM = "{\"a\":%s,\"long name\": %s, \"o\":{\"p\\\"\":%s},\"z\":%s}";
  private static final List<String> NAMES = List.of("a", "long name", "o.p\"", "z");
  private static final List<String> VALID =
      List.of(
          "0",
          "12.5",
          "-0.25",
          "1234567",
          "1234.5678",
          "3.0000000000000004E-5",
          "null",
          "true",
          "NaN",
          "\"\"",
          "\" 7.5 \"",
          "\"7.5\"",
          "\"K\u00f6ln\"",
          "\"a\\u00f6\\\\\"",
          "\"x\\\",\\\"z\\\":1\"");
  private static final List<String> OTHER =
      List.of(
          "01",
          "1.",
          ".5",
          "1.2.3",
          "-",
          "1e",
          "+1",
          "00.5",
          "nul",
          "",
          "[1]",
          "{}",
          "1 ",
          "\"\\q\"",
          "\"\t\"",
          "\"open",
          "1,\"a\":2");

  private static JsonShape shape() {
    byte[] line = FORM.formatted("1", "\"\u00e9\"", "null", "2.5").getBytes(UTF_8);
    return JsonShape.of(line, 0, line.length, NAMES).orElseThrow();
  }

  private static List<String> parsed(String line) throws IOException {
    List<String> texts = new ArrayList<>();
    try (JsonParser json = JsonInput.PARSER.createParser(line)) {
      json.nextToken();
      new Flattener(List.of())
          .rows(new Trees().read(json))
          .get(0)
          .forEach((name, text) -> texts.add(text));
    }
    return texts;
  }

  @Test
  void aLineOfTheSameShapeHasTheParsersCellsAndNoOtherLineIsTaken() throws IOException {
    JsonShape shape = shape();
    Random random = new Random(65);
    int numbers = 0;
    for (int round = 0; round < 5000; round++) {
      Object[] values = random.ints(4, 0, VALID.size()).mapToObj(VALID::get).toArray();
      boolean isOther = random.nextBoolean();
      if (isOther) {
        values[random.nextInt(4)] = OTHER.get(random.nextInt(OTHER.size()));
      }
      String line = FORM.formatted(values);
      byte[] bytes = ("9" + line + "9".repeat(random.nextInt(9))).getBytes(UTF_8);

      assertThat(line, shape.take(bytes, 1, 1 + line.getBytes(UTF_8).length), is(!isOther));
      for (int i = 0; i < NAMES.size() && !isOther; i++) {
        String text = parsed(line).get(i);
        assertThat(shape.text(i), is(text));
        assertThat(shape.isEmpty(i), is(text.isEmpty()));
        if (!Double.isNaN(shape.plainNumber(i, '.'))) {
          numbers++;
          assertThat(
              shape.plainNumber(i, '.'),
              is(PlainNumbers.parse(text.getBytes(UTF_8), 0, text.length(), '.')));
        }
      }
    }
    assertThat(numbers, greaterThan(1000));
  }

  @Test
  void aLineWithAnArrayHasNoShape() {
    byte[] line = "{\"a\":[{\"b\":1}]}".getBytes(UTF_8);

    assertThat(JsonShape.of(line, 0, line.length, List.of("a")).isPresent(), is(false));
  }
}
