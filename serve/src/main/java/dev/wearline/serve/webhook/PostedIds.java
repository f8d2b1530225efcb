package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/** The alerts that one destination has taken, in files small enough to rewrite for each alert. */
final class PostedIds {
  private static final String FOLDER = "posted-1";
  private static final int FILES = 1024;

  private final Location folder;
  private final Map<Integer, String> contents = new HashMap<>();

  PostedIds(Location state, Destination destination) throws IOException {
    folder =
        state.child(
            ownsTheUnnamedFolder(state, destination)
                ? FOLDER
                : FOLDER + "-" + destination.fingerprint());
    // An alert that could not be recorded would be posted again and again.
    folder.createFolder();
  }

  /**
   * A folder without a fingerprint does not say where its alerts went. It belongs to the first
   * plain destination that meets it, so that an upgrade posts nothing twice.
   */
  private static boolean ownsTheUnnamedFolder(Location state, Destination destination)
      throws IOException {
    if (destination.format().hasIncidents()) {
      return false;
    }
    Location owner = state.child(FOLDER + ".owner");
    if (!owner.exists()) {
      owner.replaceWith(destination.fingerprint().getBytes(UTF_8));
    }
    return new String(owner.readAll(), UTF_8).equals(destination.fingerprint());
  }

  boolean has(Notice notice) {
    return content(numberOf(notice)).contains(notice.key());
  }

  void add(Notice notice) throws IOException {
    if (!has(notice)) {
      int number = numberOf(notice);
      String content = content(number) + notice.key() + "\n";
      contents.put(number, content);
      file(number).replaceWith(content.getBytes(UTF_8));
    }
  }

  private String content(int number) {
    return contents.computeIfAbsent(
        number,
        unused -> {
          try {
            return file(number).exists() ? new String(file(number).readAll(), UTF_8) : "";
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private Location file(int number) {
    return folder.child(Integer.toString(number));
  }

  private static int numberOf(Notice notice) {
    return Math.floorMod(notice.key().hashCode(), FILES);
  }
}
