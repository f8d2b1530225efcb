package dev.wearline.transforms.message;

import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.formats.DelimitedText;
import dev.wearline.transforms.formats.RecordReader;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out from a topic's first messages how its lines of CSV are to be read. */
final class CsvGuess {
  private CsvGuess() {}

  /**
   * The columns are the given ones, else those of a header message, else a layout's by their
   * number.
   */
  static CsvRows of(
      List<byte[]> messages, List<String> givenColumns, Optional<Character> givenDelimiter) {
    List<byte[]> texts =
        messages.stream()
            .filter(
                message ->
                    !JsonRows.isJson(message)
                        && !TreeRows.isLineProtocol(message)
                        && (message.length == 0 || message[0] != 0))
            .toList();
    char delimiter =
        givenDelimiter
            .or(
                () ->
                    commonest(
                        texts.stream()
                            .map(DelimitedText::delimiterOf)
                            .filter(each -> each != ' ' || texts.size() * 2 > messages.size())))
            .orElse(',');
    List<List<String>> headers = new ArrayList<>();
    List<List<String>> rows = new ArrayList<>();
    for (byte[] text : texts) {
      try (RecordReader record = DelimitedText.open(text, delimiter)) {
        if (record.next()) {
          (DelimitedText.couldBeHeader(record) ? headers : rows).add(CsvRows.cells(record));
        }
      } catch (IOException | InputException rejectedWhenRead) {
        // The job reports this message later, when it rejects it.
      }
    }
    // Stray text among JSON is no reason to expect CSV.
    if (!givenColumns.isEmpty() || rows.size() * 2 < messages.size() - headers.size()) {
      return new CsvRows(delimiter, givenColumns);
    }
    int width = commonest(rows.stream().map(List::size)).orElse(0);
    List<List<String>> usual = rows.stream().filter(row -> row.size() == width).toList();
    Sample headerless = new Sample("", Collections.nCopies(width, ""), false, delimiter, usual);
    return new CsvRows(
        delimiter,
        headers.stream()
            .filter(names -> names.size() == width)
            .findFirst()
            .orElseGet(headerless::names));
  }

  private static <T> Optional<T> commonest(Stream<T> values) {
    return values
        .collect(Collectors.groupingBy(value -> value, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }
}
