package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.InputException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Knows the formats that are not read, so that each is refused by its name. */
final class OtherFormats {
  private static final Map<String, String> BY_START =
      Map.ofEntries(
          Map.entry(
              "d0cf11e0",
              "an old Excel workbook (xls), or a workbook with a password; save it as xlsx without one, or as CSV"),
          Map.entry("377abcaf", "a 7z archive; unpack it first"),
          Map.entry("526172211a07", "a RAR archive; unpack it first"),
          Map.entry("04224d18", "compressed with LZ4; unpack it first"),
          Map.entry("504b0304", "an archive or a workbook inside an archive; unpack it first"),
          Map.entry("89484446", "HDF5; save it as Parquet or CSV"),
          Map.entry("4152524f5731", "Arrow or Feather; save it as Parquet"),
          Map.entry("4f52430a", "ORC; save it as Parquet"),
          Map.entry("4f524300", "ORC; save it as Parquet"),
          Map.entry("53514c69746520666f", "an SQLite database; export a table as CSV"),
          Map.entry("5444536d", "TDMS; export it as CSV"),
          Map.entry("4d41544c414220352e", "a MATLAB file; save it as Parquet or CSV"),
          Map.entry("255044462d", "a PDF document; export its table as CSV"),
          Map.entry("3c3f786d6c", "XML; save it as CSV or JSON"));

  private static final Map<String, String> BY_MEMBER =
      Map.of(
          "META-INF/manifest.xml", "an OpenDocument file (ods); save it as xlsx or CSV",
          "xl/workbook.bin", "a binary Excel workbook (xlsb); save it as xlsx or CSV",
          "Index/Document.iwa", "a Numbers file; export it as xlsx or CSV",
          "word/document.xml", "a Word document; save its table as xlsx or CSV");

  private OtherFormats() {}

  static void refuse(String name, byte[] head) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 16));
    BY_START.forEach(
        (magic, format) -> {
          if (start.startsWith(magic)) {
            throw new InputException(name + " is " + format);
          }
        });
    if (IntStream.range(0, Math.min(head.length, 1024))
            .filter(i -> head[i] >= 0 && head[i] < '\t')
            .count()
        > 4) {
      throw new InputException(
          name + " is not text, Parquet or xlsx; save it as one of those, or as Avro");
    }
  }

  static void refuse(String name, List<Archived> members) {
    members.stream()
        .map(member -> BY_MEMBER.get(member.path()))
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(
            format -> {
              throw new InputException(name + " is " + format);
            });
  }
}
