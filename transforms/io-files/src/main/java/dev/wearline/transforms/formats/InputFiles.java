package dev.wearline.transforms.formats;

import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.annotations.Internal;

/** Turns the files, folders and globs that a user named into files, in the order of their paths. */
@Internal
public final class InputFiles {
  /** What Wearline itself leaves in a folder of results, which is therefore not input. */
  public static final String LOG_NAME = "wearline.log";

  private static final Pattern GLOB_CHARACTER = Pattern.compile("[*?\\[{]");
  private static final Pattern NOT_DATA =
      Pattern.compile(
          "(?i)(readme|license|licence|notice)(\\..*)?|thumbs\\.db|desktop\\.ini"
              + "|.*\\.(md|ya?ml|pdf|docx?|html?|png|jpe?g|py|ipynb|sh|crc|md5|sha\\d*)");
  private static final Pattern HIDDEN = Pattern.compile("(^|/)([._]|~\\$)");

  /** The ending of a file while {@code hdfs dfs -put} is writing it. */
  private static final String UNFINISHED = "._COPYING_";

  private static final int DEEPEST = 32;

  private final Map<String, List<Content>> found = new TreeMap<>();
  private final Consumer<String> notes;
  private final Path workingFolder;
  private final FormatHints hints;
  private int matches;

  private InputFiles(Path workingFolder, FormatHints hints, Consumer<String> notes) {
    this.workingFolder = workingFolder;
    this.notes = notes;
    this.hints = hints;
  }

  static List<Content> find(
      List<String> names, Path workingFolder, FormatHints hints, Consumer<String> notes) {
    InputFiles files = new InputFiles(workingFolder, hints, notes);
    for (String name : names) {
      try {
        files.addNamed(name);
      } catch (IOException e) {
        throw new InputException(name, e);
      }
    }
    return files.found.values().stream().flatMap(List::stream).toList();
  }

  private void addNamed(String typed) throws IOException {
    if (typed.isBlank()) {
      throw new InputException("an input is empty; name a file, a folder or a glob");
    }
    // A shell leaves ~ alone after an equals sign.
    String name =
        typed.startsWith("~/") ? System.getProperty("user.home") + typed.substring(1) : typed;
    Location place = Location.of(name, workingFolder);
    Matcher wildcard = GLOB_CHARACTER.matcher(name);
    matches = 0;
    if (place.exists()) {
      add(name, place, 0);
    } else if (wildcard.find()) {
      int base = name.lastIndexOf('/', wildcard.start()) + 1;
      addGlob(name.substring(0, base), name.substring(base));
    } else {
      throw new InputException("there is no file or folder " + name + "; check the path");
    }
    if (matches == 0) {
      throw new InputException("no data file is found at " + name + "; check the path");
    }
  }

  private void addGlob(String base, String glob) throws IOException {
    Location folder = Location.of(base.isEmpty() ? "." : base, workingFolder);
    // In a shell, **/ also stands for no folder at all.
    PathMatcher matcher =
        FileSystems.getDefault().getPathMatcher("glob:" + glob.replace("**/", "{**/,}"));
    if (folder.isFolder()) {
      addMatches(
          base, folder, "", matcher, glob.contains("**") ? DEEPEST : glob.split("/", -1).length);
    }
  }

  private void addMatches(
      String base, Location folder, String prefix, PathMatcher matcher, int depth)
      throws IOException {
    for (Location entry : folder.list()) {
      String relative = prefix + entry.name();
      if (isPassedOver(base + relative, entry)) {
        continue;
      }
      if (matcher.matches(Path.of(relative))) {
        add(base + relative, entry, 0);
      } else if (depth > 1 && entry.isFolder()) {
        addMatches(base, entry, relative + "/", matcher, depth - 1);
      }
    }
  }

  private void add(String name, Location place, int depth) throws IOException {
    if (!place.isFolder()) {
      try {
        List<Content> contents =
            Content.of(name, place, member -> isData(name, member), hints, notes);
        matches += contents.size();
        found.putIfAbsent(place.path(), contents);
      } catch (IOException e) {
        throw new InputException(name, e);
      }
      return;
    }
    if (depth == DEEPEST) {
      throw new InputException(
          name + " is over " + DEEPEST + " folders deep; does a link form a loop?");
    }
    for (Location entry : place.list()) {
      String inner = name + (name.endsWith("/") ? "" : "/") + entry.name();
      if (!isPassedOver(inner, entry)) {
        add(inner, entry, depth + 1);
      }
    }
  }

  private boolean isPassedOver(String name, Location entry) {
    if (!isData(
        name.substring(0, Math.max(0, name.length() - entry.name().length() - 1)), entry.name())) {
      return true;
    }
    boolean results =
        entry.isFolder()
            && (entry.child(LOG_NAME).exists() || entry.child("summary.json").exists());
    if (results) {
      notes.accept("passed over " + name + ", which holds results");
    }
    return results;
  }

  private boolean isData(String folder, String path) {
    if (HIDDEN.matcher(path).find()) {
      return false;
    }
    String why =
        path.endsWith(UNFINISHED)
            ? "is still being uploaded"
            : NOT_DATA.matcher(path.substring(path.lastIndexOf('/') + 1)).matches()
                ? "is not data"
                : "";
    if (!why.isEmpty()) {
      notes.accept(
          "passed over " + (folder.isEmpty() ? "" : folder + "/") + path + ", which " + why);
    }
    return why.isEmpty();
  }
}
