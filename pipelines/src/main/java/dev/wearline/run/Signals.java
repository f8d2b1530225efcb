package dev.wearline.run;

import dev.wearline.engine.EngineLog;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Lets a job act on Ctrl-C and {@code kill} before the process starts to end. A shutdown hook is
 * too late for that, since the engines' own hooks run at the same time.
 *
 * <p>The JDK keeps {@code sun.misc.Signal} for this use, but the compiler warns wherever it is
 * named. So it is reached by reflection.
 */
final class Signals {
  private static final Map<String, Integer> STATUS_BY_NAME = Map.of("INT", 130, "TERM", 143);

  private Signals() {}

  /** The first signal runs the work and then ends the process. A second one ends it at once. */
  static void beforeExit(Runnable work) {
    AtomicBoolean isFirst = new AtomicBoolean(true);
    STATUS_BY_NAME.forEach(
        (name, status) ->
            handle(
                name,
                () -> {
                  try {
                    if (isFirst.getAndSet(false)) {
                      work.run();
                    }
                  } finally {
                    Exit.with(status);
                  }
                }));
  }

  private static void handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance(name),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(run, 0, signal)));
    } catch (ReflectiveOperationException unavailable) {
      // The signal then ends the process at once, and the job resumes as after a crash.
      EngineLog.record(unavailable);
    }
  }
}
