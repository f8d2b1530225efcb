package dev.wearline.transforms.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainNumbersTest {
  private static String some(Random random, String letters, int length) {
    StringBuilder text = new StringBuilder();
    random.ints(length, 0, letters.length()).forEach(i -> text.append(letters.charAt(i)));
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(chars = {'.', ','})
  void anyTextIsReadAsTheJdkReadsItOrNotAtAll(char mark) {
    Pattern plain =
        Pattern.compile("-?(\\d+#?\\d*|#\\d+)([eE][-+]?\\d+)?".replace("#", "\\" + mark));
    String letters = "0123456789".repeat(5) + "000..,,--+eEfx /:\u00b5\u00ff";
    Random random = new Random(61);
    for (int i = 0; i < 300_000; i++) {
      String before = some(random, letters, random.nextInt(10));
      String cell = some(random, letters, random.nextInt(random.nextBoolean() ? 10 : 26));
      byte[] line =
          (before + cell + some(random, letters, random.nextInt(10))).getBytes(ISO_8859_1);
      double value =
          plain.matcher(cell).matches() ? Double.parseDouble(cell.replace(mark, '.')) : Double.NaN;
      assertThat(
          cell,
          PlainNumbers.parse(line, before.length(), before.length() + cell.length(), mark),
          is(Math.abs(value) < PlainNumbers.LIMIT ? value : Double.NaN));
    }
  }
}
