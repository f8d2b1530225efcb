package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.reading.Selection;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What is taken from each tag of long form.
 *
 * @param takesAll whether every tag without a role is a measure
 * @param named further measures, by their caseless names
 * @param roles the tag that fills each role for which there is no column
 */
record WantedTags(boolean takesAll, Map<String, String> named, Map<Role, String> roles)
    implements Selection.TagChoice, Serializable {

  /** Without a list of measures, it takes all. */
  static WantedTags of(Optional<List<String>> measures, Map<Role, String> roles) {
    Map<String, String> named = new HashMap<>();
    measures.orElse(List.of()).forEach(name -> named.putIfAbsent(ColumnNames.caseless(name), name));
    return new WantedTags(measures.isEmpty(), named, Map.copyOf(roles));
  }

  /** Takes what either takes. Both must have the same roles. */
  WantedTags and(WantedTags other) {
    Map<String, String> all = new HashMap<>(other.named);
    all.putAll(named);
    return new WantedTags(takesAll || other.takesAll, all, roles);
  }

  @Override
  public String measureOf(String tag) {
    return takesAll && rolesOf(tag).isEmpty()
        ? tag
        : named.getOrDefault(ColumnNames.caseless(tag), "");
  }

  Set<Role> rolesOf(String tag) {
    String caseless = ColumnNames.caseless(tag);
    Set<Role> own = EnumSet.noneOf(Role.class);
    roles.forEach(
        (role, name) -> {
          if (ColumnNames.caseless(name).equals(caseless)) {
            own.add(role);
          }
        });
    return own;
  }
}
