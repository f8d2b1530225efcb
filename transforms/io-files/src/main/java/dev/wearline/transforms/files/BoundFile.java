package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.DateOrder;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * A file and the meaning of its columns. It lets go of the sample, since files may be many.
 *
 * @param guessedTimeFormat how its times are read if they are small numbers; else empty
 * @param mixedSeries why its rows must not be read as one series; empty if they may
 * @param marksInDoubt whether its first rows have marks of failure that are not understood
 */
record BoundFile(
    TableFile file,
    List<String> columns,
    RowDecoder decoder,
    InputRoles roles,
    Map<String, InputException> unknownMeasures,
    boolean datesInDoubt,
    DateOrder dateOrder,
    String guessedTimeFormat,
    String mixedSeries,
    boolean marksInDoubt,
    List<String> notes) {
  static BoundFile of(TableFile file, Sample first, ReadOptions options) {
    Binding binding = new Binding(first, options);
    if (!binding.emptyColumns().isEmpty()) {
      binding = new Binding(first.and(Surveys.firstValues(file, binding.emptyColumns())), options);
    }
    InputRoles roles = binding.roles();
    RowDecoder decoder = binding.decoder();
    binding.supposedRowId().ifPresent(column -> Surveys.requireUniqueIds(file, column));
    OptionalInt dates = binding.datesInDoubt();
    Map<String, InputException> unknownMeasures = new HashMap<>();
    for (String name : options.forColumns(first.names()).measures().orElse(List.of())) {
      if (!binding.hasColumn(name) && !roles.has(Role.TAG)) {
        unknownMeasures.put(name, binding.unknownMeasure(name));
      }
    }
    int marks = Math.max(decoder.columnOf(Role.FAILURE), decoder.columnOf(Role.CENSORED));
    return new BoundFile(
        file,
        first.names(),
        decoder,
        roles,
        unknownMeasures,
        dates.isPresent(),
        dates.isPresent() ? Surveys.dateOrder(file, dates.getAsInt()) : DateOrder.UNKNOWN,
        binding.guessedTimeFormat(),
        roles.layout() == Layout.SERIES ? mixedSeries(file, binding) : "",
        marks >= 0 && options.cellRules().failureValues().isEmpty() && !first.isYesOrNo(marks),
        Stream.concat(file.notes().stream(), binding.notes().stream()).toList());
  }

  String name() {
    return file.content().name();
  }

  private static String mixedSeries(TableFile file, Binding binding) {
    OptionalInt column = binding.supposedTag();
    List<String> tags = column.isEmpty() ? List.of() : Surveys.twoValues(file, column.getAsInt());
    return tags.size() < 2
        ? ""
        : "%s looks like long form: column %s has values such as %s and %s, whose rows would be mixed into one series.\nTo read it, %s. wearline inspect proposes a whole command."
            .formatted(
                file.content().name(),
                file.columns().get(column.getAsInt()),
                BadRow.shorten(tags.get(0), 40),
                BadRow.shorten(tags.get(1), 40),
                binding.longFormAdvice());
  }
}
