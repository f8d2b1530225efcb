package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.InputException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Which column of a life table has which role.
 *
 * @param dates the start and the end; empty if a column gives the age
 */
record LifeColumns(Map<Role, Field> fields, Map<Role, DateColumn> dates) {
  /** The columns of the table {@code lives}, and the other names that mean the same. */
  private static final Map<Role, List<String>> USUAL_NAMES =
      Map.of(
          Role.AGE,
          List.of("age"),
          Role.FAILURE,
          List.of("failed", "failure"),
          Role.ENTRY,
          List.of("entry"),
          Role.COUNT,
          List.of("count"),
          Role.COHORT,
          List.of("cohort"),
          Role.ASSET,
          List.of("asset"));

  /** Finds the columns, or throws {@link InputException} if the options do not go together. */
  static LifeColumns of(
      Sample sample, ReadOptions options, boolean takesModes, boolean isOfRepairs) {
    Header header = sample.header();
    Map<Role, Field> fields = bindRoles(header, options, takesModes);
    Map<Role, DateColumn> dates = DateColumn.of(fields, sample, options);
    if (!dates.isEmpty()) {
      requireOnlyDates(fields, dates, options);
      fields.remove(Role.AGE);
    } else if (!fields.containsKey(Role.AGE)) {
      if (header.names().size() > 1) {
        throw new InputException(
            "say which column of "
                + sample.source()
                + " holds the age, with --age=COLUMN, or the dates, with --start and --end.\n"
                + header.listing());
      }
      fields.put(Role.AGE, new Field(header.names().get(0), 0));
    }
    if (fields.containsKey(Role.CENSORED)
        && fields.remove(Role.FAILURE) != null
        && options.columns().containsKey(Role.FAILURE)) {
      throw new InputException("give only one of --failure and --censored");
    }
    YesNoColumn.requireColumnForValues(fields, options);
    if (isOfRepairs && fields.containsKey(Role.LAST_GOOD)) {
      throw new InputException(
          "--afterFailure=continue needs the age of each repair, so it does not go with --lastGood");
    }
    return new LifeColumns(fields, dates);
  }

  private static Map<Role, Field> bindRoles(
      Header header, ReadOptions options, boolean takesModes) {
    Map<Role, Field> fields = new EnumMap<>(Role.class);
    if (Stream.of("cohort", "entry", "age", "failed").allMatch(header::has)
        || !options.columns().containsKey(Role.AGE)) {
      USUAL_NAMES.forEach(
          (role, names) ->
              names.stream()
                  .flatMap(name -> header.find(name).stream())
                  .findFirst()
                  .ifPresent(field -> fields.put(role, field)));
    }
    if (takesModes) {
      header.find("mode").ifPresent(field -> fields.put(Role.MODE, field));
    }
    options
        .columns()
        .forEach(
            (role, name) -> {
              fields.remove(role);
              if (!name.isEmpty()) {
                fields.put(role, header.require(role, name));
              }
            });
    return fields;
  }

  private static void requireOnlyDates(
      Map<Role, Field> fields, Map<Role, DateColumn> dates, ReadOptions options) {
    if (dates.size() < 2) {
      throw new InputException("ages from dates need both --start and --end");
    }
    if (options.columns().containsKey(Role.AGE) || fields.containsKey(Role.LAST_GOOD)) {
      throw new InputException(
          "--start and --end give the age, so they go with neither --age nor --lastGood");
    }
  }
}
