package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The columns of one source, found by name. */
final class Header {
  private static final int MOST_LISTED = 12;

  private final String source;
  private final List<String> names;
  private final List<String> simpleNames;

  Header(String source, List<String> names) {
    this.source = source;
    this.names = names;
    simpleNames = names.stream().map(ColumnNames::simplify).toList();
  }

  String source() {
    return source;
  }

  List<String> names() {
    return names;
  }

  Header without(Set<Integer> columns) {
    return columns.isEmpty()
        ? this
        : new Header(
            source,
            IntStream.range(0, names.size())
                .filter(i -> !columns.contains(i))
                .mapToObj(names::get)
                .toList());
  }

  boolean has(String name) {
    return simpleNames.contains(ColumnNames.simplify(name));
  }

  /** An exact name wins over one that differs in case or punctuation. */
  Optional<Field> find(String name) {
    List<String> list = names.contains(name) ? names : simpleNames;
    String wanted = names.contains(name) ? name : ColumnNames.simplify(name);
    int index = list.indexOf(wanted);
    if (index != list.lastIndexOf(wanted)) {
      throw new InputException(source + " has more than one column named " + name + "; rename one");
    }
    return index < 0 ? Optional.empty() : Optional.of(new Field(name, index));
  }

  Field require(String option, String name) {
    return find(name).orElseThrow(() -> unknown("--" + option + "=", name));
  }

  /** The column or columns that an option names for a role. */
  Field require(Role role, String value) {
    List<String> listed = ColumnNames.listed(value, names);
    int most =
        switch (role) {
          case ASSET, COHORT, GROUP, TAG, VALUE -> Integer.MAX_VALUE;
          case TIME -> 2;
          default -> 1;
        };
    if (listed.isEmpty() || listed.size() > most) {
      throw new InputException(
          "--"
              + role.option()
              + "="
              + value
              + " must name "
              + (most == 2 ? "one column, or a date and a time of day" : "one column")
              + ".\n"
              + listing());
    }
    return listed.stream()
        .map(name -> require(role.option(), name))
        .reduce(Field::and)
        .orElseThrow();
  }

  InputException unknown(String namedBy, String name) {
    String advice =
        ColumnNames.nearest(name, names.stream(), 1)
            .map(other -> "Did you mean " + other + "? ")
            .orElse("");
    return new InputException(
        namedBy + name + ": " + source + " has no such column.\n" + advice + listing());
  }

  String listing() {
    String more =
        names.size() > MOST_LISTED ? " and " + (names.size() - MOST_LISTED) + " more" : "";
    return "Its columns are "
        + names.stream()
            .limit(MOST_LISTED)
            .map(name -> BadRow.shorten(name, 40))
            .collect(Collectors.joining(", "))
        + more
        + ".";
  }
}
