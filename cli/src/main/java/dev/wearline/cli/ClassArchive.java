package dev.wearline.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;

/**
 * The launcher records the classes of one small run, so that later runs start sooner. This adds
 * those that a run on CSV does not load.
 */
final class ClassArchive {
  private static final List<String> PACKAGES =
      List.of(
          "ch/randelshofer/fastdoubleparser/",
          "dev/wearline/",
          "org/apache/kafka/clients/consumer/",
          "org/apache/kafka/clients/producer/",
          "org/apache/kafka/common/",
          "org/apache/parquet/column/",
          "org/apache/parquet/format/",
          "org/apache/parquet/hadoop/",
          "org/apache/parquet/schema/",
          "shaded/parquet/");

  private ClassArchive() {}

  /** Does nothing unless the launcher is recording. */
  static void complete() {
    if (!Boolean.getBoolean("wearline.recordsClasses")) {
      return;
    }
    ClassLoader loader = ClassLoader.getSystemClassLoader();
    try {
      for (String prefix : PACKAGES) {
        for (URL folder : Collections.list(loader.getResources(prefix))) {
          if (folder.openConnection() instanceof JarURLConnection jar) {
            jar.getJarFile().stream()
                .map(JarEntry::getName)
                .filter(name -> name.startsWith(prefix) && name.endsWith(".class"))
                .forEach(name -> load(name, loader));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void load(String file, ClassLoader loader) {
    try {
      Class.forName(file.substring(0, file.lastIndexOf('.')).replace('/', '.'), false, loader);
    } catch (ClassNotFoundException | LinkageError needsAnAbsentLibrary) {
      // No run can load it either.
    }
  }
}
