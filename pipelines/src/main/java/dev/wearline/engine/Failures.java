package dev.wearline.engine;

import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Finds what went wrong under the layers that engines wrap around it. */
public final class Failures {
  private static final String REFUSAL = InputException.class.getName() + ": ";

  private Failures() {}

  /** The refusal of input that a worker raised, if there was one. Flink passes on only its text. */
  public static Optional<String> refusal(Throwable failure) {
    List<Throwable> chain = chain(failure);
    Collections.reverse(chain);
    for (Throwable cause : chain) {
      String text = cause.toString();
      if (text.startsWith(REFUSAL)) {
        return Optional.of(text.substring(REFUSAL.length()).replace(REFUSAL, ""));
      }
    }
    return Optional.empty();
  }

  /** Whether a restart may get past the failure. */
  public static boolean mayPass(Throwable failure) {
    return refusal(failure).isEmpty() && !isOutOfMemory(failure);
  }

  /** One line on the deepest cause. */
  public static String describe(Throwable failure) {
    List<Throwable> chain = chain(failure);
    if (isOutOfMemory(failure)) {
      return "out of memory; allow more, as with WEARLINE_JAVA_OPTS=-Xmx8g";
    }
    Throwable root = chain.get(chain.size() - 1);
    String text = root instanceof IOException io ? InputException.describe(io) : root.toString();
    String file =
        root instanceof FileSystemException known && known.getFile() != null
            ? known.getFile() + ": "
            : "";
    return file + text.lines().findFirst().orElse("");
  }

  private static boolean isOutOfMemory(Throwable failure) {
    return chain(failure).stream().anyMatch(cause -> cause.toString().contains("OutOfMemoryError"));
  }

  private static List<Throwable> chain(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable cause = failure;
        cause != null && !chain.contains(cause);
        cause = cause.getCause()) {
      chain.add(cause);
    }
    return chain;
  }
}
