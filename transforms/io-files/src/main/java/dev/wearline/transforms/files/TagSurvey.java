package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Tags;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the tags of files in long form, so that a mistyped one is refused before the run. */
final class TagSurvey {

  private final Set<String> names = ConcurrentHashMap.newKeySet();
  private final Set<String> awaited = ConcurrentHashMap.newKeySet();
  private final boolean needsAll;
  private boolean done;

  /** One pass serves all the ways in which the files are read. */
  TagSurvey(List<ReadOptions> ways, List<RowDecoder> decoders) {
    needsAll = ways.stream().anyMatch(way -> way.measures().isEmpty());
    Stream.concat(
            ways.stream().flatMap(way -> way.measures().orElse(List.of()).stream()),
            decoders.stream()
                .flatMap(decoder -> decoder.tags().stream())
                .flatMap(tags -> tags.roles().values().stream()))
        .map(ColumnNames::caseless)
        .forEach(awaited::add);
  }

  /** The roles with the measures that the tags name. */
  InputRoles complete(InputRoles roles, List<Split> splits, ReadOptions options) {
    if (!roles.has(Role.TIME)) {
      throw new InputException(
          "long form needs the time of each row, to join the rows of one reading; name its column with --time");
    }
    if (!done) {
      splits.parallelStream().forEach(this::scan);
      done = true;
    }
    if (names.isEmpty()) {
      throw new InputException(
          "no row has a tag that can be read; check --tag, --tagPattern and --where");
    }
    Map<Role, String> tagsOfRoles = splits.get(0).decoder().tags().orElseThrow().roles();
    tagsOfRoles.forEach((role, name) -> require("--" + role.option() + "=", name, "column or tag"));
    options
        .measures()
        .ifPresent(named -> named.forEach(name -> require(options.measuresNamedBy(), name, "tag")));
    if (options.measures().isPresent()) {
      return roles;
    }

    if (names.size() > Tags.MOST_MEASURES) {
      throw new InputException("the input " + Tags.tooMany());
    }
    Set<String> taken =
        tagsOfRoles.values().stream().map(ColumnNames::caseless).collect(Collectors.toSet());
    return new InputRoles(
        roles.layout(),
        roles.columns(),
        names.stream()
            .filter(name -> !taken.contains(ColumnNames.caseless(name)))
            .sorted()
            .toList(),
        roles.runToFailure());
  }

  /** After {@link #complete}, a note on tags that are taken as several measures and may be one. */
  Optional<String> noteOnSpellings(ReadOptions options) {
    if (options.measures().isPresent()) {
      return Optional.empty();
    }
    return names.stream()
        .sorted()
        .collect(Collectors.groupingBy(ColumnNames::caseless, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(spellings -> spellings.size() > 1)
        .findFirst()
        .map(
            spellings ->
                "tags that differ only in case, such as "
                    + String.join(" and ", spellings)
                    + ", are different measures; if they are one, name it in --measures");
  }

  private void scan(Split split) {
    Tags tags = split.decoder().tags().orElseThrow().withoutMeasures();
    RowDecoder decoder = split.decoder().copy();
    Set<String> seen = new HashSet<>();
    Surveys.scan(
        split.file(),
        split.part(),
        record -> {
          record.checkShape();
          if (decoder.keeps(record)) {
            String name = tags.read(record).name();
            if (seen.size() > Tags.MOST_MEASURES || seen.add(name)) {
              take(name);
            }
          }
          return needsAll ? names.size() <= Tags.MOST_MEASURES : !awaited.isEmpty();
        });
  }

  private void take(String name) {
    if (awaited.remove(ColumnNames.caseless(name)) || names.size() <= Tags.MOST_MEASURES) {
      names.add(name);
    }
  }

  private void require(String namedBy, String name, String kind) {
    if (awaited.contains(ColumnNames.caseless(name))
        && !(needsAll && names.size() > Tags.MOST_MEASURES)) {
      List<String> some = names.stream().sorted().toList();
      throw new InputException(
          namedBy
              + name
              + ": the input has no such "
              + kind
              + ".\n"
              + ColumnNames.nearest(name, some.stream(), 1)
                  .map(other -> "Did you mean " + other + "? ")
                  .orElse("")
              + "Its tags are "
              + String.join(", ", some.subList(0, Math.min(12, some.size())))
              + (some.size() > 12 ? " and more." : "."));
    }
  }
}
