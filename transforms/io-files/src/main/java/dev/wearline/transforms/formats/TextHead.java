package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.ColumnNames;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first records of a text, as one delimiter would cut them, and the header among them. */
final class TextHead {
  private static final int RECORDS = 300;

  /** Once so many lines hold values, the table has surely begun. */
  private static final int ENOUGH_DATA = 40;

  static final Pattern VALUE = Pattern.compile("[-+]?[.,]?\\d[-+\\d.,:/ TZeE]*");

  private static final Pattern UNIT =
      Pattern.compile(
          "[\\[(].*[\\])]|(?i:deg ?[CF]|.?[%\\x{B0}].?|m?bar[ag]?|psi[ag]?|[hkm]?pa|rpm|k?hz|[kM]Wh?|n\\.?m|kg|mm|ms|min|sec|hrs?|ppm|dB|volts?|amps?)|[smhgKVAWC-]|mA|mV|TS|RN|\\w{1,3}[\\x{B2}\\x{B3}]?/\\w{1,3}[\\x{B2}\\x{B3}]?");

  private static final Pattern WITH_UNIT =
      Pattern.compile("[-+]?\\d[\\d.,]*(?:\\h|(?=[%\\x{B0}]))(.{1,8})");

  final char delimiter;
  private final List<Line> lines = new ArrayList<>();
  private final int usualWidth;

  /** A record, with the parts of the file that start at it and after it. */
  record Line(List<String> cells, Part from, Part after, long values, long names, long known) {
    static Line of(DelimitedReader record, Set<String> knownNames) {
      List<String> cells =
          IntStream.range(0, record.cellCount()).mapToObj(record::anyText).toList();
      List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
      List<String> names = filled.stream().filter(cell -> !isValue(cell)).toList();
      int values = filled.size() - names.size();
      long known =
          names.size() > values
              ? names.stream()
                  .map(ColumnNames::simplify)
                  .distinct()
                  .filter(knownNames::contains)
                  .count()
              : 0;
      return new Line(cells, record.fromHere(), record.afterHere(), values, names.size(), known);
    }

    /** The width without the empty cells at the end. */
    int filledWidth() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }

    /** Whether it has a unit for most of its cells. */
    boolean holdsUnits() {
      return 2 * cells.stream().filter(TextHead::isUnit).count() > names;
    }

    boolean isComment() {
      return cells.get(0).startsWith("#") || cells.get(0).startsWith("//");
    }
  }

  TextHead(
      String name,
      byte[] head,
      Part start,
      char delimiter,
      boolean surelyUtf8,
      Set<String> knownNames)
      throws IOException {
    this.delimiter = delimiter;
    InputStream in = new ByteArrayInputStream(head, (int) start.start(), head.length);
    try (DelimitedReader reader =
        new DelimitedReader(
            name, in, new Dialect(delimiter, surelyUtf8, List.of(), 0), start, 1 << 14)) {
      int data = 0;
      while (lines.size() < RECORDS && data < ENOUGH_DATA && reader.next()) {
        if (reader.cellCount() > 0) {
          Line line = Line.of(reader, knownNames);
          lines.add(line);
          data += line.values() > 0 && !line.isComment() ? 1 : 0;
        }
      }
    }
    // Prose above a short table can outnumber its rows, but holds fewer values.
    Map<Integer, Long> votes = new TreeMap<>(Comparator.reverseOrder());
    lines.stream()
        .filter(line -> !line.isComment())
        .forEach(
            line -> votes.merge(line.cells().size(), line.values() > 0 ? RECORDS : 1L, Long::sum));
    usualWidth =
        votes.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
  }

  boolean isEmpty() {
    return usualWidth == 0;
  }

  /** How well the delimiter fits: 0 for not at all, and higher for more regular rows. */
  double fit() {
    Optional<Line> header = header();
    boolean known = header.filter(line -> line.known() > 1).isPresent();
    if (usualWidth < 2 && !known) {
      return 0;
    }
    boolean named = header.filter(line -> line.cells().size() == usualWidth).isPresent();
    List<Line> below = lines.subList(header.map(lines::indexOf).orElse(0), lines.size());
    double regular =
        (double) below.stream().filter(line -> line.cells().size() == usualWidth).count()
            / below.size();
    return (known ? 2 : 0) + (regular < 0.5 ? 0 : regular + (named ? 1 : 0));
  }

  /** The line with the most known names; failing that, the likeliest one above the first data. */
  Optional<Line> header() {
    Optional<Line> known =
        lines.stream().filter(line -> line.known() > 1).max(Comparator.comparingLong(Line::known));
    if (known.isPresent()) {
      return known;
    }
    Optional<Line> data = firstData();
    List<Line> above =
        new ArrayList<>(lines.subList(0, data.map(lines::indexOf).orElse(lines.size())));
    if (data.isPresent()) {
      Collections.reverse(above);
    }
    int width = dataWidth();
    return above.stream()
        .filter(line -> line.names() * 2 >= width && line.filledWidth() <= usualWidth + 1)
        .filter(line -> !line.isComment() || line.cells().size() == usualWidth)
        .max(
            Comparator.<Line, Boolean>comparing(line -> !line.isComment())
                .thenComparing(Line::known)
                .thenComparing(line -> !(line.holdsUnits() && followsNames(line)))
                .thenComparing(line -> line.cells().size() == usualWidth)
                .thenComparing(Line::names));
  }

  /** The first line with at least half as many values as is usual. */
  Optional<Line> firstData() {
    long[] values =
        usualLines().mapToLong(Line::values).filter(count -> count > 0).sorted().toArray();
    return values.length == 0
        ? Optional.empty()
        : usualLines().filter(line -> line.values() * 2 >= values[values.length / 2]).findFirst();
  }

  /** The first line of a file without a header that is not a title or a comment. */
  Line firstOfHeaderless() {
    return lines.stream()
        .filter(line -> !line.isComment() && line.values() > line.names())
        .findFirst()
        .or(this::firstData)
        .orElse(lines.get(0));
  }

  /** The cells of a row, without the columns at the end that are empty throughout. */
  int dataWidth() {
    return usualLines().mapToInt(Line::filledWidth).max().orElse(0);
  }

  List<Line> lines() {
    return lines;
  }

  Line firstOfUsualWidth() {
    return usualLines().findFirst().orElse(lines.get(0));
  }

  /** A number with its unit is a value too, but a name such as 10m is not. */
  private static boolean isValue(String cell) {
    if (VALUE.matcher(cell).matches()) {
      return true;
    }
    Matcher parts = WITH_UNIT.matcher(cell);
    return parts.matches() && isUnit(parts.group(1));
  }

  static boolean isUnit(String cell) {
    return UNIT.matcher(cell).matches();
  }

  /**
   * The header 0, 1, 2 that pandas gives to columns without names, over rows that look otherwise.
   */
  Optional<Line> numberedHeader() {
    Line first = firstOfUsualWidth();
    int start = first.cell(0).isEmpty() ? 1 : 0;
    boolean counts =
        first.cells().size() > 2
            && IntStream.range(start, first.cells().size())
                .allMatch(i -> first.cell(i).equals(Integer.toString(i - start)));
    boolean differs =
        usualLines()
            .skip(1)
            .allMatch(
                line ->
                    start == 1
                        ? !line.cell(0).isEmpty()
                        : line.cells().stream().filter(cell -> cell.matches("-?\\d*")).count() * 2
                            < usualWidth);
    return Optional.of(first).filter(line -> counts && differs);
  }

  /**
   * Whether a line has words where the rows under it have values, and no name of its own where they
   * have names.
   */
  boolean describesColumns(Line line, boolean isUnderUnits) {
    Optional<Line> data =
        usualLines()
            .filter(other -> other.values() > 0 && lines.indexOf(other) > lines.indexOf(line))
            .findFirst();
    if (line.values() > 0 || data.isEmpty() || line.cells().size() > usualWidth + 1) {
      return false;
    }
    Map<Boolean, List<String>> overValues =
        IntStream.range(0, line.cells().size())
            .filter(i -> !line.cell(i).isEmpty())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i -> isValue(data.get().cell(i)),
                    Collectors.mapping(line::cell, Collectors.toList())));
    List<String> words = overValues.getOrDefault(true, List.of());
    return (line.holdsUnits() && words.stream().anyMatch(word -> !word.equals("-")))
        || (Set.copyOf(words).size() > (isUnderUnits ? 0 : 1)
            && overValues.getOrDefault(false, List.of()).isEmpty());
  }

  /**
   * Whether the search for the header ended at its limit of lines, before the table that the text
   * ends with.
   */
  static boolean startsTooLate(String head) {
    List<String> all = head.lines().filter(line -> !line.isBlank()).toList();
    if (all.size() < RECORDS + 3) {
      return false;
    }
    List<String> last = all.subList(Math.max(RECORDS, all.size() - 6), all.size() - 1);
    return Stream.of(',', ';', '\t', '|')
        .anyMatch(
            mark -> {
              ToLongFunction<String> marks =
                  line ->
                      line.startsWith("#") ? 0 : line.chars().filter(each -> each == mark).count();
              return last.stream().mapToLong(marks).min().orElse(0) > 0
                  && last.stream().mapToLong(marks).distinct().count() == 1
                  && all.subList(0, RECORDS).stream()
                      .mapToLong(marks)
                      .noneMatch(count -> count >= marks.applyAsLong(last.get(0)));
            });
  }

  private boolean followsNames(Line line) {
    int place = lines.indexOf(line);
    return place > 0 && lines.get(place - 1).names() >= line.names();
  }

  private Stream<Line> usualLines() {
    return lines.stream().filter(line -> line.cells().size() == usualWidth && !line.isComment());
  }
}
