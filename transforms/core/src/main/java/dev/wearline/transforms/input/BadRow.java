package dev.wearline.transforms.input;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/** Why one row cannot be used. It has no stack trace, because a file may hold millions. */
@Internal
public final class BadRow extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 60;

  private final transient @Nullable Flaw flaw;

  public BadRow(String reason) {
    this(reason, null);
  }

  private BadRow(String reason, @Nullable Flaw flaw) {
    super(reason, null, false, false);
    this.flaw = flaw;
  }

  public BadRow(String column, String value, String fault) {
    this(
        column + " '" + shorten(value, LONGEST_QUOTE) + "' " + fault,
        new Flaw(column, fault, value));
  }

  /** A cell that the row cannot do without is empty. */
  public static BadRow missing(String column) {
    return new BadRow(column + " is missing", new Flaw(column, "is missing", ""));
  }

  /** The cell that is to blame, if one is. */
  public Optional<Flaw> flaw() {
    return Optional.ofNullable(flaw);
  }

  /** A row of totals is no reading, but is not wrong either, so it counts as filtered. */
  public boolean isTotals() {
    return flaw != null && flaw.problem().equals(Flaw.TOTALS);
  }

  public static BadRow wrongWidth(int cells, int expected) {
    return new BadRow(
        "the row has "
            + cells
            + (cells == 1 ? " cell" : " cells")
            + " where "
            + expected
            + " are expected");
  }

  public String reason() {
    return requireNonNull(getMessage());
  }

  /** The text, or its start and three dots. */
  public static String shorten(String text, int length) {
    return text.length() <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(length + 1, -1)) + "...";
  }
}
