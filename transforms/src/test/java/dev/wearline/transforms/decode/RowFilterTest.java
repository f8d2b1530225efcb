package dev.wearline.transforms.decode;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.input.InputException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowFilterTest {
  /** Some of these differ only in digits that a double does not hold. */
  private static final List<String> NUMBERS =
      List.of(
          "0 -0 0.0 1 1.0 -1 0.1 0.10000000000000000001 0.09999999999999999999 1e-1 100 1e2 -9999 9007199254740992 9007199254740993"
              .split(" "));

  private static boolean keeps(String condition, String cell, String... missing) {
    ReadOptions options =
        ReadOptions.defaults()
            .withCellRules(new CellRules(List.of(), List.of(missing), List.of(), ""));
    return new RowFilter(
            List.of(Condition.parse(condition)),
            name -> new Field(name, 0),
            options,
            Numbers.DECIMAL_POINT)
        .keeps(column -> cell, (cells, field) -> 0);
  }

  @Test
  void numbersAreComparedExactly() {
    for (String operator : List.of("=", "!=", "<", "<=", ">", ">=")) {
      for (String value : NUMBERS) {
        for (String cell : NUMBERS) {
          String condition = "x" + operator + value;
          assertThat(
              cell + " against " + condition,
              keeps(condition, cell),
              is(
                  Condition.parse(condition)
                      .holds(new BigDecimal(cell).compareTo(new BigDecimal(value)))));
        }
      }
    }
  }

  @Test
  void anOrderTakesANumberAsACellMayWriteIt() {
    for (String value : List.of("3,5", "3.5 bar", "3,5bar", "03.5")) {
      assertThat(value, keeps("x>" + value, "12.5"), is(true));
      assertThat(value, keeps("x>" + value, "3.25"), is(false));
    }
    assertThat(keeps("x>1,000.5", "900"), is(false));
    assertThat(keeps("x>1 000", "900"), is(false));
    assertThat(keeps("x>08:00", "09:30"), is(true));
  }

  @Test
  void anOrderRefusesAValueThatCanBeReadInTwoWays() {
    for (String value : List.of("1,000", "05/03/2024", "5.3.2024 10:00")) {
      assertThat(
          assertThrows(InputException.class, () -> keeps("x>" + value, "5")).getMessage(),
          containsString("can be read in two ways"));
      assertThat(keeps("x=" + value, value), is(true));
    }
  }

  @Test
  void aCodeForMissingIsNotLowerAndANameIsNoNumber() {
    assertThat(keeps("x<1", "-9999", "-9999"), is(false));
    assertThat(keeps("x=7", "007"), is(false));
    assertThat(keeps("x<8", "007"), is(true));
  }
}
