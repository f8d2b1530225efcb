package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs {@code bin/wearline} as a user would, in a process of its own. */
final class Launcher {
  static final Path HOME = Path.of(System.getProperty("wearline.home"));
  static final Path SCRIPT = HOME.resolve("bin/wearline");
  private static final Set<String> BUILT = new HashSet<>();

  private Launcher() {}

  record Outcome(int status, String out, String err) {
    Outcome succeeded() {
      assertThat(err, status, is(0));
      return this;
    }

    /** Checks that the command was refused before any work, with these words. */
    Outcome refused(String words) {
      assertThat(err, containsString(words));
      assertThat(err, status, is(2));
      assertThat(err, not(containsString("Roles:")));
      return this;
    }
  }

  /** A process that runs while the test goes on. */
  record Running(Process process, Path out, Path err) implements AutoCloseable {
    String printed() throws IOException {
      return Files.readString(out) + Files.readString(err);
    }

    /** Waits for a condition, and fails if the process ends first. */
    void await(String what, Callable<Boolean> condition) throws Exception {
      for (long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(4);
          !condition.call();
          Thread.sleep(100)) {
        if (!process.isAlive() || System.nanoTime() > deadline) {
          assertThat("waiting for " + what + ": " + printed(), condition.call());
        }
      }
    }

    Outcome outcome() throws IOException {
      try (Running self = this) {
        if (!process.waitFor(10, TimeUnit.MINUTES)) {
          throw new AssertionError("it hangs: " + printed());
        }
        return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    /** Kills the process without warning. */
    @Override
    public void close() {
      process.destroyForcibly().onExit().join();
      out.toFile().deleteOnExit();
      err.toFile().deleteOnExit();
    }
  }

  /** Runs a job into a new folder under the given one, and returns its results. */
  static Results job(String runner, Path folder, String... arguments) throws IOException {
    Path output = Files.createTempDirectory(folder, "results of ");
    startJob(runner, output, arguments).outcome().succeeded();
    return new Results(output);
  }

  static Running startJob(String runner, Object output, String... arguments) throws IOException {
    return startJob(Map.of(), runner, output, arguments);
  }

  static Running startJob(
      Map<String, String> environment, String runner, Object output, String... arguments)
      throws IOException {
    if (BUILT.add(runner)) {
      run("--build", "--runner=" + runner).succeeded();
    }
    return startWith(
        environment,
        Stream.concat(Stream.of(arguments), Stream.of("--runner=" + runner, "--output=" + output))
            .toArray(String[]::new));
  }

  static Outcome run(String... arguments) throws IOException {
    return start(arguments).outcome();
  }

  static Running start(String... arguments) throws IOException {
    return startIn(HOME, SCRIPT, arguments);
  }

  static Outcome runIn(Path folder, Path script, String... arguments) throws IOException {
    return startIn(folder, script, arguments).outcome();
  }

  static Outcome runInHeap(String heap, String... arguments) throws IOException {
    return launch(HOME, SCRIPT, heap, Map.of(), arguments).outcome();
  }

  static Running startIn(Path folder, Path script, String... arguments) throws IOException {
    return launch(folder, script, "2g", Map.of(), arguments);
  }

  /** Starts a command with more variables in its environment. */
  static Running startWith(Map<String, String> environment, String... arguments)
      throws IOException {
    return launch(HOME, SCRIPT, "2g", environment, arguments);
  }

  private static Running launch(
      Path folder, Path script, String heap, Map<String, String> environment, String... arguments)
      throws IOException {
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(Stream.of(script.toString()), Stream.of(arguments)).toList());
    // The inputs are small, so the optimising compiler would only cost time.
    command
        .environment()
        .put(
            "WEARLINE_JAVA_OPTS",
            "-Xmx"
                + heap
                + " -XX:TieredStopAtLevel=1 -Duser.language=tr -Duser.timezone=Pacific/Chatham");
    command.environment().putAll(environment);
    return start(command.directory(folder.toFile()));
  }

  static Running start(ProcessBuilder command) throws IOException {
    Path out = Files.createTempFile("wearline", ".out");
    Path err = Files.createTempFile("wearline", ".err");
    return new Running(
        command.redirectOutput(out.toFile()).redirectError(err.toFile()).start(), out, err);
  }

  /** The file of make dist whose name ends like this. */
  static Path distributed(String ending) throws IOException {
    try (Stream<Path> files = Files.list(HOME.resolve("dist"))) {
      return files.filter(file -> file.toString().endsWith(ending)).findFirst().orElseThrow();
    }
  }
}
