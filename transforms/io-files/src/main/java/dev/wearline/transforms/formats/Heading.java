package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The rows at the top of a table that are no data: one or two of names, and those of units and
 * descriptions under them.
 *
 * @param names empty if the table has no header
 * @param repeated the row of names as it may come again further down
 * @param data where the rows of data start
 */
record Heading(
    List<String> names, List<String> repeated, int width, Part data, List<String> notes) {
  private static final int MOST_ROWS_OF_UNITS = 3;

  /** Finds the heading. The user may have said whether there is a header. */
  static Heading of(String file, TextHead text, Optional<Boolean> said) {
    Optional<TextHead.Line> header =
        said.orElse(true) ? text.header().or(text::numberedHeader) : Optional.empty();
    if (header.isEmpty() && said.orElse(false)) {
      header = Optional.of(text.firstOfUsualWidth());
    }
    TextHead.Line first =
        header.orElseGet(
            () -> said.isPresent() ? text.firstOfUsualWidth() : text.firstOfHeaderless());
    if (first.after().start() >= TableFiles.HEAD_BYTES) {
      throw new InputException(
          "the first line of the table in " + file + " ends beyond the limit of 256 KiB");
    }
    List<TextHead.Line> lines = text.lines();
    int top = lines.indexOf(first);
    List<String> notes = new ArrayList<>();
    if (header.isEmpty()) {
      noteTextAbove(file, lines, top, notes);
      return new Heading(List.of(), List.of(), text.dataWidth(), first.from(), notes);
    }
    int bottom = top;
    List<String> names = first.cells().subList(0, first.filledWidth());
    List<String> repeated = names;
    if (hasRepeats(names) && top > 0 && spansColumns(lines.get(top - 1))) {
      names = join(lines.get(--top), first);
    } else if (top + 1 < lines.size() && completes(first, lines.get(top + 1), text)) {
      names = join(first, lines.get(++bottom));
    }
    int last = bottom;
    while (last - bottom < MOST_ROWS_OF_UNITS
        && last + 1 < lines.size()
        && text.describesColumns(lines.get(last + 1), last > bottom)) {
      last++;
    }
    noteTextAbove(file, lines, top, notes);
    if (last > bottom) {
      notes.add(
          "passed over the units or descriptions under the header of "
              + file
              + ", up to line "
              + lines.get(last).from().firstLine());
    }
    return new Heading(
        List.copyOf(names), List.copyOf(repeated), names.size(), lines.get(last).after(), notes);
  }

  private static void noteTextAbove(
      String file, List<TextHead.Line> lines, int top, List<String> notes) {
    if (top > 0) {
      notes.add(
          "passed over the text above line " + lines.get(top).from().firstLine() + " of " + file);
    }
  }

  private static boolean hasRepeats(List<String> names) {
    List<String> filled = names.stream().filter(name -> !name.isEmpty()).toList();
    return Set.copyOf(filled).size() < filled.size();
  }

  private static boolean spansColumns(TextHead.Line line) {
    return !line.isComment() && line.names() + line.values() > 1;
  }

  /** Whether the lower row tells apart columns that the upper one leaves unnamed or names alike. */
  private static boolean completes(TextHead.Line upper, TextHead.Line lower, TextHead text) {
    boolean hasGaps =
        IntStream.range(1, lower.filledWidth())
            .anyMatch(i -> upper.cell(i).isEmpty() && !lower.cell(i).isEmpty());
    return (hasGaps || hasRepeats(upper.cells()))
        && text.describesColumns(lower, false)
        && !hasRepeats(join(upper, lower));
  }

  /**
   * A name in the upper row stands over all columns up to the next. It is added where the lower
   * name is not enough.
   */
  private static List<String> join(TextHead.Line upper, TextHead.Line lower) {
    List<String> names = new ArrayList<>();
    String above = "";
    for (int i = 0; i < Math.max(upper.filledWidth(), lower.filledWidth()); i++) {
      above = upper.cell(i).isEmpty() ? above : upper.cell(i);
      String own = lower.cell(i);
      boolean isEnough = Collections.frequency(lower.cells(), own) == 1 && !TextHead.isUnit(own);
      names.add(own.isEmpty() ? upper.cell(i) : isEnough ? own : (above + " " + own).strip());
    }
    return names;
  }
}
