package dev.wearline.transforms.buckets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Deletes the segments that no checkpoint needs, in two steps. It first lists those that exist.
 * Once the engine has saved all state anew, any of them that is still in use can be reached from a
 * reference in the engine's files.
 */
@Internal
public final class UnusedSegments {
  private final Path root;
  private final List<Path> listed;

  public UnusedSegments(Buckets buckets) throws IOException {
    root = Path.of(buckets.root());
    listed = filesIn(root);
  }

  /**
   * Call this only after a checkpoint that began after the listing is complete. A slot to which the
   * files do not refer at all is left alone, since its reference may be somewhere else.
   */
  public void deleteUnlessUsedBy(List<Path> checkpointFiles) throws IOException {
    Set<Path> needed = new HashSet<>();
    for (Path segment : listed.isEmpty() ? Set.<Path>of() : referencesIn(checkpointFiles)) {
      try {
        needed.addAll(Segment.neededBy(segment));
      } catch (NoSuchFileException outdated) {
        // An engine's files may still hold a value that a later one has replaced.
      }
    }
    Set<Path> slots = needed.stream().map(Path::getParent).collect(Collectors.toSet());
    for (Path segment : listed) {
      if (slots.contains(segment.getParent()) && !needed.contains(segment)) {
        Files.deleteIfExists(segment);
      }
    }
  }

  /** The files below a folder, which others may be changing. */
  public static List<Path> filesIn(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        folder,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            files.add(file);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            return failure instanceof NoSuchFileException
                ? FileVisitResult.CONTINUE
                : super.visitFileFailed(file, failure);
          }
        });
    return files;
  }

  private Set<Path> referencesIn(List<Path> files) throws IOException {
    Set<Path> found = new HashSet<>();
    for (Path file : files) {
      try {
        Buckets.REFERENCE
            .matcher(Files.readString(file, ISO_8859_1))
            .results()
            .forEach(reference -> found.add(root.resolve(reference.group(1))));
      } catch (NoSuchFileException superseded) {
        // An engine deletes a checkpoint only when it has a later one.
      }
    }
    return found;
  }
}
