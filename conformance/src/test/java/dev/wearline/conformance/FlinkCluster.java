package dev.wearline.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Flink session cluster. Either TaskManager has slots for a whole job. */
final class FlinkCluster extends Cluster {
  private static final String CLIENT = "org.apache.flink.client.cli.CliFrontend";

  private final Map<String, String> environment = Map.of("FLINK_CONF_DIR", folder.toString());
  private Launcher.Running master;

  FlinkCluster(Path parent) throws IOException {
    super("flink", parent);
  }

  @Override
  void start() throws Exception {
    Files.writeString(
        folder.resolve("config.yaml"),
        """
        jobmanager.rpc.address: 127.0.0.1
        jobmanager.rpc.port: %s
        jobmanager.bind-host: 127.0.0.1
        rest.address: 127.0.0.1
        rest.bind-address: 127.0.0.1
        rest.port: %s
        parallelism.default: 2
        heartbeat.interval: 1s
        taskmanager.host: 127.0.0.1
        taskmanager.bind-host: 127.0.0.1
        taskmanager.numberOfTaskSlots: 2
        taskmanager.load-balance.mode: SLOTS
        taskmanager.cpu.cores: 1
        taskmanager.memory:
          framework: {heap.size: 128m, off-heap.size: 128m}
          task: {heap.size: 800m, off-heap.size: 0m}
          managed.size: 256m
          network: {min: 256m, max: 256m}
          jvm-metaspace.size: 256m
          jvm-overhead: {min: 192m, max: 192m}
        """
            .formatted(Broker.freePort(), Broker.freePort()));
    master = part("org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint");
    for (int i = 0; i < 2; i++) {
      workers.add(part("org.apache.flink.runtime.taskexecutor.TaskManagerRunner"));
    }
    master.await("the workers", () -> master.printed().split("Registering TaskManager").length > 2);
  }

  private Launcher.Running part(String main) throws IOException {
    return java(folder, environment, List.of(main, "--configDir", folder.toString()));
  }

  @Override
  Launcher.Running submit(Path workingFolder, List<String> arguments) throws IOException {
    Stream<String> options = Stream.of(CLIENT, "run", jobJar.toString());
    return java(workingFolder, environment, Stream.concat(options, arguments.stream()).toList());
  }

  @Override
  String logOf(Launcher.Running worker) throws IOException {
    return worker.printed();
  }

  @Override
  void awaitNoJob() throws Exception {
    master.await(
        "the job's end",
        () ->
            master.printed().lastIndexOf("terminal state CANCELED")
                > master.printed().lastIndexOf("Submitting job"));
  }

  @Override
  String signOfWork() {
    return "switched from INITIALIZING to RUNNING";
  }

  @Override
  boolean hasLostAWorker() throws IOException {
    return master.printed().contains("to RESTARTING");
  }

  @Override
  void stop(Launcher.Running client) throws IOException {
    client.close();
    String job = master.printed().replaceAll("(?s).*Submitting job '[^']*' \\((\\w+)\\).*", "$1");
    java(folder, environment, List.of(CLIENT, "cancel", job)).outcome().succeeded();
  }
}
