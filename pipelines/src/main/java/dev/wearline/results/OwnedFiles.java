package dev.wearline.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files that a run owns in a folder. They are written to a hidden folder inside it and moved
 * into place only when all are whole. A summary that lists them comes last, and marks a finished
 * result.
 *
 * <p>S3 cannot move a file, so there they are copied. The hidden folder keeps the whole new result
 * until the summary is in place, and {@link #wholeResultOf} finds it if the process dies before
 * that.
 *
 * <p>A name that ends in a slash stands for the part files in that folder.
 */
public final class OwnedFiles implements Closeable {
  /** Lists the files while they are being swapped, in case the process dies then. */
  private static final String SWAPPING = ".swapping-";

  private static final String STAGED = "staged";
  private static final Pattern LEAVES_FOLDER = Pattern.compile("/.*|(.*/)?\\.\\.?(/.*)?|");
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Location folder;
  private final String summary;
  private final List<String> files;
  private final Set<String> oldFiles = new TreeSet<>();
  private final Location staging;
  private boolean isHalfCopied;

  private OwnedFiles(Location folder, String summary, List<String> files) {
    this.folder = folder;
    this.summary = summary;
    this.files = files;
    staging = folder.child(stagingPrefix() + UUID.randomUUID());
    oldFiles.addAll(listedIn(summary));
    oldFiles.addAll(listedIn(SWAPPING + summary));
  }

  /**
   * Checks that the files may be written, and changes nothing yet. The inputs are never removed.
   */
  public static OwnedFiles claim(
      Location folder,
      String summary,
      List<String> files,
      boolean overwrite,
      List<Location> inputs) {
    if (folder.exists() && !folder.isFolder()) {
      throw refusal(folder, "is a file; name a folder");
    }
    OwnedFiles owned = new OwnedFiles(folder, summary, files);
    if (!owned.oldFiles.isEmpty() && !overwrite) {
      throw refusal(
          folder,
          "already holds results; pass --overwrite to replace them, or name another folder");
    }
    for (String file : owned.withSummary(files)) {
      if (folder.child(file).exists()
          && owned.oldFiles.stream()
              .noneMatch(old -> old.equals(file) || (file.endsWith("/") && old.startsWith(file)))) {
        throw refusal(
            folder,
            "holds a "
                + file
                + " that no run of Wearline lists, which even --overwrite leaves alone; move it, or name another folder");
      }
    }
    for (String file : owned.oldFiles) {
      String path = folder.child(file).path();
      if (inputs.stream()
          .anyMatch(input -> input.path().equals(path) || input.path().startsWith(path + "/"))) {
        throw refusal(
            folder,
            "holds the input " + file + ", which --overwrite would remove; name another folder");
      }
    }
    return owned;
  }

  /** The folder that has a summary and all that it lists: this one, or the hidden one inside it. */
  public static Optional<Location> wholeResultOf(Location folder, String summary) {
    if (!folder.isFolder()) {
      return Optional.empty();
    }
    if (folder.child(summary).exists()) {
      return Optional.of(folder);
    }
    try {
      return Optional.of(
              JSON.readTree(folder.child(SWAPPING + summary).readAll()).path(STAGED).asText())
          .filter(name -> name.matches("\\.staging-[\\w.-]+"))
          .map(folder::child)
          .filter(staged -> staged.child(summary).exists());
    } catch (IOException noSwapIsUnderWay) {
      return Optional.empty();
    }
  }

  /** Makes the folder, so that one that cannot be written is refused before the run. */
  public void open() {
    try {
      if (staging.canRename()) {
        staging.createFolder();
      } else {
        staging.tryWriting();
      }
    } catch (IOException e) {
      throw refusal(folder, "cannot be written: " + InputException.describe(e));
    }
  }

  public Location staging() {
    return staging;
  }

  /** Puts the staged files in place of the old ones. */
  public void commit(Map<String, Object> summaryJson) throws IOException {
    // All that needs space is written before anything is removed.
    byte[] json = listing(summaryJson, files);
    staging.child(summary).replaceWith(json);
    declare(staging.canRename() ? Map.of() : Map.of(STAGED, staging.name()));
    isHalfCopied = !staging.canRename();
    removeDeclared();
    for (String file : withSummary(files)) {
      if (staging.canRename()) {
        staging.child(file).moveTo(folder.child(file));
      } else {
        staging.child(file).copyTo(folder.child(file));
      }
    }
    isHalfCopied = false;
    folder.child(SWAPPING + summary).delete();
  }

  /** Removes what was staged, unless it is the only whole result. */
  @Override
  public void close() throws IOException {
    if (!isHalfCopied) {
      staging.delete();
    }
  }

  void updateSummary(Map<String, Object> summaryJson) throws IOException {
    write(summary, listing(summaryJson, files));
    folder.child(SWAPPING + summary).delete();
  }

  /** Says which files are ours, before there is a summary that does. */
  void declare() throws IOException {
    declare(Map.of());
  }

  private void declare(Map<String, Object> more) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>(more);
    fields.put("wearline", "");
    write(
        SWAPPING + summary,
        listing(fields, Stream.concat(oldFiles.stream(), files.stream()).distinct().toList()));
  }

  void removeOld() throws IOException {
    declare();
    removeDeclared();
  }

  private void removeDeclared() throws IOException {
    folder.child(summary).delete();
    for (String file : oldFiles) {
      Location top = folder.child(file.replaceFirst("/.*", ""));
      if (file.endsWith("/") && top.isFolder()) {
        deleteIn(top, name -> name.matches("\\.?part-.*"));
      } else if (!folder.child(file).isFolder()) {
        folder.child(file).delete();
      }
      if (top.isFolder() && top.list().isEmpty()) {
        top.delete();
      }
    }
    deleteIn(folder, name -> name.startsWith(stagingPrefix()) && !name.equals(staging.name()));
  }

  private void write(String name, byte[] content) throws IOException {
    folder.child(name).replaceWith(folder.child("." + name + ".new"), out -> out.write(content));
  }

  private static byte[] listing(Map<String, Object> fields, List<String> listed)
      throws IOException {
    Map<String, Object> json = new LinkedHashMap<>(fields);
    json.put("files", listed);
    return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(json) + "\n").getBytes(UTF_8);
  }

  /** The files that a list of ours names, and the summary; none for anything else. */
  private List<String> listedIn(String name) {
    try (InputStream in = folder.child(name).open(0)) {
      JsonNode json = JSON.readTree(in);
      List<String> listed = new ArrayList<>();
      json.path("files").forEach(file -> listed.add(file.asText()));
      listed.removeIf(LEAVES_FOLDER.asMatchPredicate());
      return json.has("wearline") ? withSummary(listed) : List.of();
    } catch (IOException absentOrNotOurs) {
      return List.of();
    }
  }

  private List<String> withSummary(List<String> names) {
    return Stream.concat(names.stream(), Stream.of(summary)).toList();
  }

  private String stagingPrefix() {
    return ".staging-" + summary + "-";
  }

  private static void deleteIn(Location parent, Predicate<String> names) throws IOException {
    for (Location entry : parent.list()) {
      if (names.test(entry.name())) {
        entry.delete();
      }
    }
  }

  private static IllegalArgumentException refusal(Location folder, String why) {
    return new IllegalArgumentException("output " + folder + " " + why);
  }
}
