package dev.wearline.transforms.decode;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.input.BadRow;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YesNoColumnTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1.000000E+00|true", "0,00e+00|false", "1e0|true", "1,0|true"})
  void aMarkMayBeWrittenAsAnyNumber(String cell, boolean mark) {
    assertThat(
        new YesNoColumn(new Field("worn", 0), true, Set.of(), Role.FAILURE)
            .read(column -> cell, new Missing(List.of())),
        is(mark));
  }

  @Test
  void tenIsNoMark() {
    assertThrows(
        BadRow.class,
        () ->
            new YesNoColumn(new Field("worn", 0), true, Set.of(), Role.FAILURE)
                .read(column -> "1.0E+01", new Missing(List.of())));
  }
}
