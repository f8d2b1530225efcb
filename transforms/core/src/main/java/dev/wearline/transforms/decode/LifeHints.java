package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.ColumnNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Looks in a life table for signs of a forgotten or mistaken option, which would give a wrong fit
 * that looks fine.
 */
final class LifeHints {

  private static final Pattern CENSORED = Pattern.compile("(?i).*(censor|suspen).*");
  private static final Pattern RETIRED =
      Pattern.compile("(is)?(retired|removed|scrapped|decommissioned|outofservice)");

  private static final Pattern MODE =
      Pattern.compile(
          "(fail(ure)?|fault|root)?(mode|cause|mechanism)(offailure|code)?|(fail(ure)?|fault)(code|type|reason)");

  private LifeHints() {}

  static List<String> of(
      Sample sample, Map<Role, Field> fields, ReadOptions options, boolean takesModes) {
    List<String> notes = new ArrayList<>();
    Stream.of(Role.AGE, Role.ENTRY, Role.LAST_GOOD)
        .flatMap(role -> Stream.ofNullable(fields.get(role)))
        .filter(field -> holdsDates(sample.present(field.index())))
        .findFirst()
        .ifPresent(
            field ->
                notes.add(
                    "column "
                        + field.name()
                        + " holds dates, which are no ages; name the columns of dates with --start and --end, and the day on which the table was made with --asOf"));
    Field marks = fields.get(Role.FAILURE);
    if (marks != null
        && CENSORED.matcher(marks.name()).matches()
        && options.cellRules().failureValues().isEmpty()) {
      notes.add(
          "a 1 in column "
              + marks.name()
              + " is read as a failure; if it means censored, pass "
              + ColumnNames.option("censored", marks.name())
              + " in place of --failure");
    }
    Field lastGood = fields.get(Role.LAST_GOOD);
    if (lastGood != null && sample.present(lastGood.index()).size() < sample.rows().size()) {
      notes.add(
          "where "
              + lastGood.name()
              + " is empty, the age of a failure is taken as exact; for one before the first inspection, write 0 there");
    }
    List<String> names = sample.names();
    for (int i = 0; i < names.size(); i++) {
      int column = i;
      List<String> values = sample.present(column);
      if (!values.isEmpty()
          && fields.values().stream().noneMatch(field -> field.index() == column)) {
        String name = names.get(column);
        roleOf(name, values, fields)
            .filter(role -> !fields.containsKey(role) && !options.columns().containsKey(role))
            .filter(role -> role != Role.MODE || takesModes)
            .ifPresent(
                role ->
                    notes.add(
                        "column "
                            + name
                            + " is not used; if it should be, pass "
                            + ColumnNames.option(
                                role == Role.FAILURE && CENSORED.matcher(name).matches()
                                    ? Role.CENSORED.option()
                                    : role.option(),
                                name)));
      }
    }
    return notes;
  }

  private static Optional<Role> roleOf(String name, List<String> values, Map<Role, Field> fields) {
    boolean hasMarks = fields.containsKey(Role.FAILURE) || fields.containsKey(Role.CENSORED);
    if (MODE.matcher(ColumnNames.simplify(name)).matches()
        && values.stream().filter(Modes::isMode).distinct().count() > 1) {
      return Optional.of(Role.MODE);
    }
    if (hasMarks && RETIRED.matcher(ColumnNames.simplify(name)).matches()) {
      return Optional.of(Role.RETIRED);
    }
    if (!hasMarks
        && (values.stream().allMatch(YesNoColumn::isYesOrNo)
            || name.matches("(?i)status|event|fail(ed|ure)"))) {
      return Optional.of(Role.FAILURE);
    }
    return Stream.of(Role.ENTRY, Role.COUNT)
        .filter(role -> name.equalsIgnoreCase(role.option()))
        .findFirst();
  }

  private static boolean holdsDates(List<String> values) {
    return !values.isEmpty()
        && values.stream()
            .allMatch(
                value ->
                    TimeColumn.COMPACT_DATE.matcher(value).matches()
                        || (TimeParser.looksLikeDate(value)
                            && !Numbers.isNumberInSomeStyle(value)));
  }
}
