package dev.wearline.transforms.files;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Refuses files whose marks of failure are so little understood that a run would report no
 * failures.
 */
final class MarkSurvey implements Rejections {
  private static final int MOST_SHOWN = 6;

  private final Set<String> unknown = new LinkedHashSet<>();
  private String column = "";
  private boolean foundFailure;

  private MarkSurvey() {}

  /** Reads until it finds a failure. */
  static void requireUnderstood(PlannedRows rows) {
    MarkSurvey survey = new MarkSurvey();
    try (PlannedRows.Cursor cursor = rows.open(0, 0)) {
      while (!survey.foundFailure && cursor.step()) {
        cursor.pass(reading -> {}, survey);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (!survey.foundFailure && !survey.unknown.isEmpty()) {
      throw refusal(survey.column, survey.unknown);
    }
  }

  static InputException refusal(String column, Collection<String> values) {
    return new InputException(
        "column "
            + column
            + " has marks that are not understood, such as "
            + String.join(", ", values)
            + ".\nSay which values mean a failure, as in "
            + ColumnNames.option(
                "failureValues",
                values.stream()
                    .filter(
                        value -> value.matches("(?i).*(fail|brok|break|trip|fault|down|dead).*"))
                    .findFirst()
                    .orElse(values.iterator().next()))
            + "; all others then mean none.");
  }

  @Override
  public void reject(String source, long line, @Nullable Integer item, String reason, String text) {
    // The run reports it.
  }

  @Override
  public void flaw(Flaw flaw, String source, long line, long order) {
    if (flaw.problem().equals(Flaw.UNKNOWN_MARK) && unknown.size() < MOST_SHOWN) {
      column = flaw.column();
      unknown.add(BadRow.shorten(flaw.text(), 40));
    }
  }

  @Override
  public void failure() {
    foundFailure = true;
  }
}
