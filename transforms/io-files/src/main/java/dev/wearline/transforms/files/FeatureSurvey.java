package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.ColumnKind;
import dev.wearline.transforms.decode.Layout;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.input.ColumnNames;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * The columns of some files that a model can learn from, and the categories of those that are text.
 */
@Internal
public record FeatureSurvey(
    List<String> features, Map<String, List<String>> categories, List<String> notes) {
  private static final int MOST_CATEGORIES = 100;
  private static final int FEWEST_ROWS_TO_TELL = 10;

  /**
   * Looks at the files.
   *
   * @param named empty for the layout's measures, or else every column without a role
   * @param asCategories columns of numbers that stand for categories
   * @param takesAll whether every column without a role is taken in a known layout too
   */
  public static FeatureSurvey of(
      List<String> inputs,
      ReadOptions options,
      List<String> named,
      List<String> asCategories,
      boolean takesAll) {
    FilePlan plan =
        FilePlan.of(
            inputs,
            (named.isEmpty() ? options : options.withMeasures(named)).withRunToFailure(false));
    Sample sample = Samples.of(plan.rows().files().get(0));
    boolean chosen =
        !named.isEmpty()
            || (!takesAll && plan.roles().layout() != Layout.CUSTOM)
            || plan.roles().has(Role.TAG);
    FeatureSurvey survey =
        new FeatureSurvey(
            new ArrayList<>(
                chosen ? plan.roles().measures() : new Binding(sample, options).spareColumns()),
            new TreeMap<>(),
            new ArrayList<>());
    List<String> categorical = ColumnNames.rejoin(asCategories, sample.names());
    if (plan.roles().has(Role.TAG)) {
      if (!categorical.isEmpty()) {
        throw new InputException(
            "--categories needs columns; in long form every tag is read as a number");
      }
      return survey;
    }
    for (String name : categorical) {
      if (ColumnNames.indexOf(name, survey.features) < 0) {
        throw new InputException("--categories=" + name + " is not among the features");
      }
    }
    for (String feature : List.copyOf(survey.features)) {
      int column = ColumnNames.indexOf(feature, sample.names());
      List<String> first = column < 0 ? List.of() : sample.present(column);
      if (ColumnNames.indexOf(feature, categorical) >= 0
          || (!first.isEmpty() && sample.kind(column).type() != ColumnKind.Type.NUMBER)) {
        survey.addCategories(feature, plan, chosen);
      } else if (!chosen && numbersTheRows(first)) {
        survey.leaveOut(feature, "only numbers the rows");
      }
    }
    return survey;
  }

  private void addCategories(String feature, FilePlan plan, boolean chosen) {
    SortedSet<String> names = new TreeSet<>();
    long values = 0;
    try (PlannedRows.Cursor rows = plan.rows().open(0, 0)) {
      Map<Integer, Integer> columnBySplit = new HashMap<>();
      while (names.size() <= MOST_CATEGORIES && rows.step()) {
        int column =
            columnBySplit.computeIfAbsent(
                rows.split(), split -> ColumnNames.indexOf(feature, rows.columns()));
        String name =
            column < 0 || rows.identify() == null ? "" : RowDecoder.category(rows.record(), column);
        if (!name.isEmpty()) {
          names.add(name);
          values++;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (chosen && names.size() > MOST_CATEGORIES) {
      throw new InputException(
          "feature "
              + feature
              + " has more than the limit of "
              + MOST_CATEGORIES
              + " categories; leave it out of --features");
    }
    if (!chosen
        && (names.size() > MOST_CATEGORIES
            || (values >= FEWEST_ROWS_TO_TELL && 2L * names.size() > values))) {
      leaveOut(feature, "has too many different values for a category");
    } else {
      categories.put(feature, List.copyOf(names));
    }
  }

  private void leaveOut(String feature, String reason) {
    features.remove(feature);
    notes.add("column " + feature + " " + reason + ", so it is no feature");
  }

  private static boolean numbersTheRows(List<String> values) {
    return values.size() >= FEWEST_ROWS_TO_TELL
        && Stream.of(0, 1)
            .anyMatch(
                start ->
                    IntStream.range(0, values.size())
                        .allMatch(i -> values.get(i).equals(Integer.toString(start + i))));
  }
}
