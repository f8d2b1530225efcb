package dev.wearline.transforms.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.trees.LineProtocol;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/** Works out the encoding, delimiter and header of a file from its first bytes. */
@Internal
public final class TableFiles {
  static final int HEAD_BYTES = 256 << 10;
  private static final int MOST_COLUMNS = 10_000;
  private static final String UTF8_MARK = new String(HexFormat.of().parseHex("efbbbf"), ISO_8859_1);
  private static final Pattern HIGH_BYTES = Pattern.compile("[\\x80-\\xFF]{4}|([\\x81-\\x8F].){3}");
  private static final Pattern SEP_LINE = Pattern.compile("\"?sep=([ -~\t])\"?[,;]*(\r\n|\r|\n)");

  private TableFiles() {}

  /**
   * Opens the files, folders, globs and databases' tables that a user named. At least one file is
   * returned.
   */
  public static List<TableFile> openAll(
      List<String> inputs, FormatHints hints, Consumer<String> notes) {
    return openAll(inputs, Path.of(""), hints, notes);
  }

  /** The same, where relative paths start in the given folder. */
  public static List<TableFile> openAll(
      List<String> inputs, Path workingFolder, FormatHints hints, Consumer<String> notes) {
    List<TableFile> files = new ArrayList<>();
    List<String> paths =
        inputs.stream().filter(input -> Registry.tableServer(input).isEmpty()).toList();
    for (Content content : InputFiles.find(paths, workingFolder, hints, notes)) {
      open(content, hints)
          .map(PartitionedFile::of)
          .ifPresentOrElse(files::add, () -> notes.accept(content.name() + " is empty"));
    }
    inputs.stream()
        .distinct()
        .forEach(
            input ->
                Registry.tableServer(input)
                    .ifPresent(
                        server -> files.add(new DatabaseTable(server.find(input, hints.named())))));
    if (files.isEmpty()) {
      throw new InputException(
          String.join(", ", inputs) + " is empty: it has neither a header nor a row");
    }
    return files;
  }

  /** Opens what can be read as a table in a folder. What cannot is passed on with the reason. */
  public static List<TableFile> openReadable(
      String folder,
      FormatHints hints,
      Consumer<String> notes,
      BiConsumer<Content, String> unreadable) {
    List<TableFile> files = new ArrayList<>();
    for (Content content : InputFiles.find(List.of(folder), Path.of(""), hints, notes)) {
      try {
        open(content, hints)
            .map(PartitionedFile::of)
            .ifPresentOrElse(files::add, () -> notes.accept(content.name() + " is empty"));
      } catch (InputException refusal) {
        unreadable.accept(content, String.valueOf(refusal.getMessage()));
      }
    }
    return files;
  }

  /** Opens one plain file, whatever its name. Empty if it holds no text at all. */
  public static Optional<TableFile> open(Location file, FormatHints hints) throws IOException {
    return open(Content.stored(file.path(), file), hints);
  }

  /** Counts inputs in words, as in "3 files and 1 table". */
  public static String count(List<TableFile> inputs) {
    List<Content> contents = inputs.stream().map(TableFile::content).toList();
    long files = contents.stream().flatMap(each -> each.file().stream()).distinct().count();
    long tables =
        contents.stream()
            .filter(each -> each.file().isEmpty())
            .map(Content::name)
            .distinct()
            .count();
    return tables == 0
        ? Plurals.count(files, "file")
        : (files == 0 ? "" : Plurals.count(files, "file") + " and ")
            + Plurals.count(tables, "table");
  }

  /** Opens a file again with other hints. */
  public static TableFile reopen(TableFile file, FormatHints hints) {
    return file instanceof DatabaseTable
        ? file
        : open(file.content().unconverted(), hints).map(PartitionedFile::of).orElse(file);
  }

  /** Empty if the file holds no text at all. */
  private static Optional<TableFile> open(Content stored, FormatHints hints) {
    try {
      byte[] head = stored.bytes().head(HEAD_BYTES);
      String magic = new String(head, 0, Math.min(head.length, 4), ISO_8859_1);
      if (magic.equals("PAR1")) {
        return Optional.of(ParquetFile.of(stored, hints));
      }
      if (magic.equals(AvroFile.MAGIC)) {
        return ofTrees(stored, AvroFile.of(stored), hints, List.of());
      }
      if (stored.bytes() instanceof Workbooks.Text) {
        return openText(stored, head, hints.asCsv());
      }
      Optional<Charset> wide =
          hints.encoding().or(() -> wideEncoding(head)).filter(charset -> !charset.equals(UTF_8));
      Content content = wide.map(stored::convertedFrom).orElse(stored);
      return openText(content, wide.isPresent() ? content.bytes().head(HEAD_BYTES) : head, hints);
    } catch (IOException e) {
      throw new InputException(stored.name(), e);
    }
  }

  private static Optional<TableFile> openText(Content content, byte[] head, FormatHints hints)
      throws IOException {
    String bytes = new String(head, ISO_8859_1);
    int mark = bytes.startsWith(UTF8_MARK) ? UTF8_MARK.length() : 0;
    OtherFormats.refuse(content.name(), head);
    List<String> notes = new ArrayList<>();
    boolean surelyUtf8 =
        mark > 0 || hints.encoding().isPresent() || isUtf8(content.name(), head, notes);
    String text = bytes.substring(mark);
    if (JsonFile.isJson(text)) {
      TreeSource json =
          JsonFile.isByLines(text, head.length < HEAD_BYTES)
              ? LineSource.of(content, mark, surelyUtf8, true)
              : new JsonFile(
                  notes.isEmpty()
                      ? content
                      : content.convertedFrom(Charset.forName("windows-1252")),
                  mark);
      JsonFile.refuseColumns(content.name(), json);
      return ofTrees(content, json, hints, notes);
    }
    if (AnnotatedCsv.isIn(text)) {
      return ofTrees(content, AnnotatedCsv.of(content, mark, surelyUtf8), hints, notes);
    }
    if (hints.delimiter().isEmpty() && LineProtocol.isIn(text)) {
      return ofTrees(content, LineSource.of(content, mark, surelyUtf8, false), hints, notes);
    }
    if (TextHead.startsTooLate(text)) {
      throw new InputException(
          "the table in "
              + content.name()
              + " starts beyond the limit of 300 lines for a header; remove the text above it");
    }
    return openDelimited(content, head, mark, surelyUtf8, hints, notes);
  }

  private static Optional<TableFile> ofTrees(
      Content content, TreeSource source, FormatHints hints, List<String> notes)
      throws IOException {
    return Optional.<TableFile>of(TreeFile.of(content, source, hints, notes))
        .filter(file -> !file.columns().isEmpty());
  }

  private static Optional<TableFile> openDelimited(
      Content content,
      byte[] head,
      int mark,
      boolean surelyUtf8,
      FormatHints hints,
      List<String> notes)
      throws IOException {
    String bytes = new String(head, ISO_8859_1);

    Matcher sepLine = SEP_LINE.matcher(bytes).region(mark, bytes.length());
    boolean declared = sepLine.lookingAt();
    Part start =
        declared ? new Part(sepLine.end(), Long.MAX_VALUE, 2) : new Part(mark, Long.MAX_VALUE, 1);
    String candidates =
        hints.delimiter().map(String::valueOf).orElse(declared ? sepLine.group(1) : "\t;|, ");
    TextHead best = null;
    double bestFit = 0;
    for (int i = 0; i < candidates.length(); i++) {
      char delimiter = candidates.charAt(i);
      // Spaces occur in every kind of file, so they are the last resort.
      if ((delimiter == ' ' && bestFit > 0) || (i > 0 && bytes.indexOf(delimiter) < 0)) {
        continue;
      }
      TextHead text =
          new TextHead(content.name(), head, start, delimiter, surelyUtf8, hints.knownNames());
      double fit = text.fit();
      if (best == null || fit > bestFit) {
        best = text;
        bestFit = fit;
      }
    }
    if (requireNonNull(best).isEmpty()) {
      if (head.length == HEAD_BYTES || bytes.indexOf('"') >= 0) {
        throw new InputException(
            "no table is found at the start of "
                + content.name()
                + ", within the limits of 300 lines and 256 KiB for a header");
      }
      return Optional.empty();
    }
    Heading heading = Heading.of(content.name(), best, hints.header());
    checkWidth(content.name(), heading.width());
    notes.addAll(heading.notes());
    return Optional.of(
        new DelimitedFile(
            content,
            new Dialect(best.delimiter, surelyUtf8, heading.repeated(), heading.width()),
            heading.names(),
            heading.data(),
            List.copyOf(notes)));
  }

  /** UTF-16 or UTF-32, known by its mark or by the zero bytes in Latin text. */
  private static Optional<Charset> wideEncoding(byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 8));
    if (start.startsWith("fffe0000") || start.startsWith("0000feff")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (start.startsWith("fffe") || start.matches("((?!00)..00){4}")) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    return start.startsWith("feff") || start.matches("(00(?!00)..){4}")
        ? Optional.of(StandardCharsets.UTF_16BE)
        : Optional.empty();
  }

  /** True only on evidence: plain ASCII leaves the question open. */
  private static boolean isUtf8(String name, byte[] head, List<String> notes) {
    String text = new String(head, UTF_8);
    int valid = 0;
    int invalid = 0;
    // The last character may be cut off.
    for (int i = 0; i < text.length() - 1; i++) {
      char each = text.charAt(i);
      invalid += each == 0xFFFD ? 1 : 0;
      valid += each > 0x7F && each != 0xFFFD ? 1 : 0;
    }
    if (invalid > valid) {
      // Western text has single accented letters; other scripts have whole words of high bytes.
      if (HIGH_BYTES.matcher(new String(head, ISO_8859_1)).find()) {
        throw new InputException(
            name
                + " is neither UTF-8 nor Western text; name its encoding, as in --encoding=windows-1251 or --encoding=GBK");
      }
      notes.add(name + " is not UTF-8 and is read as Windows-1252; --encoding names another");
    }
    return valid > invalid;
  }

  static void checkWidth(String name, int columns) {
    if (columns > MOST_COLUMNS) {
      throw new InputException(name + " has more than the limit of " + MOST_COLUMNS + " columns");
    }
  }
}
