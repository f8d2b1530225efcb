package dev.wearline.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An engine's master and two workers on loopback, each a process with folders of its own. */
abstract class Cluster implements AutoCloseable {

  final Path folder;
  final Path jars;
  final Path jobJar;
  final List<Launcher.Running> workers = new ArrayList<>();

  /** Variables for every process, to be set before the start. */
  final Map<String, String> site = new HashMap<>();

  private final List<Launcher.Running> started = new ArrayList<>();

  Cluster(String engine, Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, engine);
    jars = Launcher.HOME.resolve("conformance/clusters/" + engine + "/target/jars");
    jobJar = Launcher.distributed("-" + engine + "-job.jar");
  }

  /** Starts the engine's own client, in a folder that no worker works in. */
  abstract Launcher.Running submit(Path workingFolder, List<String> arguments) throws IOException;

  abstract void start() throws Exception;

  /** Stops a job that has no end, without warning. */
  void stop(Launcher.Running client) throws IOException {
    client.close();
  }

  /** Waits until the master says that the last job is over. */
  abstract void awaitNoJob() throws Exception;

  /** What the worker has logged of its tasks. */
  abstract String logOf(Launcher.Running worker) throws IOException;

  /** What a worker logs when it has taken part in a job. */
  abstract String signOfWork();

  /** Whether the master has told a running job that a worker is gone. */
  abstract boolean hasLostAWorker() throws IOException;

  Launcher.Running java(Path workingFolder, Map<String, String> environment, List<String> arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + Files.createTempDirectory(folder, "tmp"),
                "-cp",
                jars + "/*"));
    // The engines' start scripts open these.
    Stream.of(
            "java.io",
            "java.lang",
            "java.lang.invoke",
            "java.net",
            "java.nio",
            "java.util",
            "java.util.concurrent",
            "sun.nio.ch")
        .forEach(name -> command.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
    command.addAll(arguments);
    ProcessBuilder process = new ProcessBuilder(command).directory(workingFolder.toFile());
    process.environment().putAll(environment);
    process.environment().putAll(site);
    Launcher.Running running = Launcher.start(process);
    started.add(running);
    return running;
  }

  /** Kills the process and all that it started, as when its machine fails. */
  static void kill(Launcher.Running running) {
    List<ProcessHandle> children = running.process().descendants().toList();
    running.close();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    started.forEach(Cluster::kill);
  }
}
