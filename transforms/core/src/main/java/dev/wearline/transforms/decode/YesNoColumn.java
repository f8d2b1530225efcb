package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.Cells;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.Flaw;
import dev.wearline.transforms.input.InputException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of yes and no.
 *
 * @param letterF what a lone F means: failed in a life table, but false beside a T
 * @param yesValues the values that mean yes, where the user named them; all others then mean no
 */
record YesNoColumn(Field field, boolean letterF, Set<String> yesValues, Role role)
    implements Serializable {
  private static final Set<String> YES =
      Set.of(
          "1", "true", "t", "yes", "y", "failed", "failure", "fail", "pos", "positive", "anomaly");
  private static final Set<String> NO =
      Set.of(
          "0",
          "false",
          "no",
          "n",
          "censored",
          "c",
          "suspended",
          "suspension",
          "s",
          "running",
          "ok",
          "normal",
          "neg",
          "negative");
  private static final Set<String> ANSWERS =
      Set.of("1", "true", "t", "yes", "y", "0", "false", "f", "no", "n");
  private static final Pattern ZERO_FRACTION =
      Pattern.compile("(?<=^-?\\d{1,9})([.,]0+)?([eE][-+]?0+)?$");

  /** Where yes is rare, as among readings, a column that is F throughout means false. */
  static YesNoColumn of(
      Role role, Field field, Sample sample, ReadOptions options, boolean yesIsRare) {
    List<String> values = sample.present(field.index());
    boolean allF =
        values.size() == sample.rows().size() && values.stream().allMatch("f"::equalsIgnoreCase);
    return new YesNoColumn(
        field,
        !(values.stream().anyMatch("t"::equalsIgnoreCase)
            || (yesIsRare && allF)
            || role == Role.CENSORED),
        takesNamedValues(role, field, options)
            ? (role == Role.FAILURE ? options.failureValues() : options.cellRules().failureValues())
                .stream().map(YesNoColumn::word).collect(Collectors.toUnmodifiableSet())
            : Set.of(),
        role);
  }

  /** A model's label is the mark of failure, unless another column is named as that. */
  private static boolean takesNamedValues(Role role, Field field, ReadOptions options) {
    String failure = options.columns().getOrDefault(Role.FAILURE, field.name());
    return role == Role.FAILURE
        || (role == Role.LABEL
            && ColumnNames.simplify(failure).equals(ColumnNames.simplify(field.name())));
  }

  /** The marks of failure among the roles' columns, if there are any. */
  static @Nullable YesNoColumn ofFailures(
      Map<Role, Field> fields, Sample sample, ReadOptions options, boolean yesIsRare) {
    Role role = fields.containsKey(Role.CENSORED) ? Role.CENSORED : Role.FAILURE;
    Field field = fields.get(role);
    return field == null ? null : of(role, field, sample, options, yesIsRare);
  }

  static void requireColumnForValues(Map<Role, Field> fields, ReadOptions options) {
    if (!options.cellRules().failureValues().isEmpty()
        && !fields.containsKey(Role.FAILURE)
        && !fields.containsKey(Role.LABEL)) {
      throw new InputException(
          "--failureValues needs the column that holds them; name it with --failure");
    }
  }

  /** Reads a lone mark, which has no column to tell what F means. */
  static boolean isYes(Role role, String column, List<String> yesValues, String text) {
    Set<String> words =
        yesValues.stream().map(YesNoColumn::word).collect(Collectors.toUnmodifiableSet());
    return Objects.equals(
        true,
        new YesNoColumn(new Field(column, 0), false, words, role)
            .read(index -> text, new Missing(List.of())));
  }

  static boolean isYesOrNo(String text) {
    String word = word(text);
    return YES.contains(word) || NO.contains(word) || word.equals("f");
  }

  /** Whether the row is a failure, or has its label; null if the cell is missing. */
  @Nullable Boolean read(Cells cells, Missing missing) {
    double plain = yesValues.isEmpty() ? cells.plainNumber(field.index(), '.') : Double.NaN;
    if (plain == 0 || plain == 1) {
      return (plain == 1) != (role == Role.CENSORED);
    }
    String text = cells.text(field.index());
    String word = word(text);
    if (yesValues.contains(word)) {
      return true;
    }
    if (Numbers.isMissing(text) || missing.has(text)) {
      return null;
    }
    if (!yesValues.isEmpty()) {
      return false;
    }
    if (!isYesOrNo(word) || (word.equals("t") && letterF)) {
      throw new BadRow(
          field.name(), text, role == Role.LABEL ? Flaw.UNKNOWN_LABEL : Flaw.UNKNOWN_MARK);
    }
    boolean yes = word.equals("f") ? letterF : YES.contains(word);
    // Words like failed and censored mean the same whatever their column is called.
    return yes != (role == Role.CENSORED && ANSWERS.contains(word));
  }

  private static String word(String text) {
    return ZERO_FRACTION.matcher(text).replaceFirst("").toLowerCase(Locale.ROOT);
  }
}
