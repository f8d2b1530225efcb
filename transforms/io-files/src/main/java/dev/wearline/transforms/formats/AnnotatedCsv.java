package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.BadRow;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** InfluxDB's annotated CSV: several tables, each under its own annotations and header. */
record AnnotatedCsv(DelimitedFile lines) implements TreeSource {
  private static final Pattern START = Pattern.compile("#(datatype|group|default),|,result,table,");

  /** These say which query and series a row came from, and nothing about the reading. */
  private static final Set<String> BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");

  static boolean isIn(String head) {
    return START.matcher(head).lookingAt();
  }

  static AnnotatedCsv of(Content content, int start, boolean surelyUtf8) {
    return new AnnotatedCsv(
        new DelimitedFile(
            content,
            new Dialect(',', surelyUtf8, List.of(), 0),
            List.of(),
            new Part(start, Long.MAX_VALUE, 1),
            List.of()));
  }

  @Override
  public String format() {
    return "InfluxDB's annotated CSV";
  }

  @Override
  public Reader open(Part part) throws IOException {
    return new Tables(lines.open(lines.whole()));
  }

  private static final class Tables extends LineReader {
    private List<String> header = List.of();
    private List<String> defaults = List.of();
    private boolean awaitsHeader = true;

    Tables(DelimitedReader reader) {
      super(reader);
    }

    @Override
    public boolean next() throws IOException {
      while (reader.next()) {
        String first = reader.anyText(0);
        if (first.startsWith("#")) {
          defaults = first.equals("#default") ? cells() : awaitsHeader ? defaults : List.of();
          awaitsHeader = true;
        } else if (awaitsHeader
            || (reader.anyText(1).equals("result") && reader.anyText(2).equals("table"))) {
          header = cells();
          awaitsHeader = false;
        } else {
          return true;
        }
      }
      return false;
    }

    private List<String> cells() {
      return IntStream.range(0, reader.cellCount()).mapToObj(reader::anyText).toList();
    }

    @Override
    public Object record() {
      reader.checkShape();
      if (reader.cellCount() != header.size()) {
        throw BadRow.wrongWidth(reader.cellCount(), header.size());
      }
      Map<String, Object> record = new LinkedHashMap<>();
      for (int i = 0; i < header.size(); i++) {
        if (!BOOKKEEPING.contains(header.get(i))) {
          String text = reader.text(i);
          record.put(
              header.get(i),
              text.isEmpty() && i > 0 && i < defaults.size() ? defaults.get(i) : text);
        }
      }
      return record;
    }
  }
}
