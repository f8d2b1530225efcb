package dev.wearline.transforms.storage;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.beam.sdk.annotations.Internal;

/**
 * Limits the wait for a store's first answer, so that a wrong address is refused in seconds. Later
 * requests have all the patience of the store's own client.
 */
@Internal
public final class FirstContact {
  private static final int PATIENCE_SECONDS = 10;
  private static final Set<String> REACHED = ConcurrentHashMap.newKeySet();
  private static volatile boolean isLimited;

  private FirstContact() {}

  /** A command calls this. A cluster's workers do not, since they may be slow to start. */
  public static void limit() {
    isLimited = true;
  }

  /** A request to a store. */
  public interface Request<T> extends Callable<T> {
    @Override
    T call() throws IOException;
  }

  /** Makes the request, within the limit unless the store has answered before. */
  public static <T> T ask(String store, Request<T> request) throws IOException {
    if (!isLimited || REACHED.contains(store)) {
      return request.call();
    }
    FutureTask<T> answer = new FutureTask<>(request);
    Thread asking = new Thread(answer, "first contact");
    asking.setDaemon(true);
    asking.start();
    try {
      T result = answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
      REACHED.add(store);
      return result;
    } catch (TimeoutException e) {
      throw new IOException("no answer came within " + PATIENCE_SECONDS + " seconds", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
