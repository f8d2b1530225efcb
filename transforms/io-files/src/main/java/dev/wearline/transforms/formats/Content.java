package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;
import org.jspecify.annotations.Nullable;

/**
 * One input: a file or a member of an archive, with its bytes decompressed, or a database's table.
 */
@Internal
public final class Content implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int TYPICAL_EXPANSION = 8;
  private static final int SIGNATURE_BYTES = 512;
  private static final int MOST_MEMBERS = 20_000;
  private static final Pattern EXTENSIONS =
      Pattern.compile(
          "(?i)(\\.(csv|tsv|txt|dat|log|jsonl?|ndjson|xlsx|snappy|parquet|avro|lp|xz|gz|bz2|zstd?))+$|(?<=.)\\.[a-z]+$");

  private final String name;
  private final @Nullable Location file;
  private final long size;
  private final Bytes bytes;

  private Content(String name, @Nullable Location file, long size, Bytes bytes) {
    this.name = name;
    this.file = file;
    this.size = size;
    this.bytes = bytes;
  }

  /**
   * What a file holds: itself, or the members that the filter takes, in the order of their paths.
   */
  static List<Content> of(
      String name,
      Location file,
      Predicate<String> isData,
      FormatHints hints,
      Consumer<String> notes)
      throws IOException {
    Content content = stored(name, file).decompressed();
    byte[] head = content.bytes.head(SIGNATURE_BYTES);
    boolean zip = Zips.isZip(head) && content.isStored();
    if (!zip && !Tars.isTar(head)) {
      return List.of(content);
    }
    List<Archived> members = zip ? Zips.list(file) : Tars.list(content.bytes);
    if (members.size() > MOST_MEMBERS) {
      throw new IOException("it holds more than the limit of " + MOST_MEMBERS + " files");
    }
    OtherFormats.refuse(name, members);
    if (zip && Workbooks.isWorkbook(members)) {
      return List.of(
          new Content(
              name, file, content.size, Workbooks.toText(name, file, members, hints, notes)));
    }
    List<Content> contents = new ArrayList<>();
    for (Archived member : members.stream().sorted(Comparator.comparing(Archived::path)).toList()) {
      String path = member.path().replaceFirst("^\\./", "");
      if (isData.test(path)) {
        contents.add(
            new Content(name + "/" + path, file, member.size(), member.bytes()).decompressed());
      }
    }
    return contents;
  }

  static Content stored(String name, Location file) throws IOException {
    return new Content(name, file, file.size(), new Bytes.Stored(file));
  }

  static Content ofTable(String address, String table, long size) {
    return new Content(address, null, Math.max(1, size), new Bytes.OfTable(table));
  }

  /** The input as the user would call it. */
  public String name() {
    return name;
  }

  /** The file that it is, or is in. Empty for a table of a database. */
  public Optional<Location> file() {
    return Optional.ofNullable(file);
  }

  /** The size, or a guess at it that is good enough to share out work. */
  public long size() {
    return size;
  }

  /** The name without its folder and extensions. */
  public String stem() {
    return bytes instanceof Bytes.OfTable table
        ? table.name()
        : EXTENSIONS.matcher(name.substring(name.lastIndexOf('/') + 1)).replaceFirst("");
  }

  Bytes bytes() {
    return bytes;
  }

  /** Whether the bytes are those of a file as it lies, so that the size is exact. */
  public boolean isStored() {
    return bytes instanceof Bytes.Stored;
  }

  Content convertedFrom(Charset charset) {
    return new Content(name, file, size, new Bytes.Converted(bytes, charset.name()));
  }

  Content unconverted() {
    return bytes instanceof Bytes.Converted converted
        ? new Content(name, file, size, converted.text())
        : this;
  }

  private Content decompressed() throws IOException {
    return Decompressed.of(bytes, bytes.head(SIGNATURE_BYTES))
        .map(plain -> new Content(name, file, size * TYPICAL_EXPANSION, plain))
        .orElse(this);
  }
}
