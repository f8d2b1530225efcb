package dev.wearline.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Spark's standalone mode. */
final class SparkCluster extends Cluster {
  private static final String DEPLOY = "org.apache.spark.deploy.";

  private final int port = Broker.freePort();
  private final String address = "spark://127.0.0.1:" + port;
  private final Map<String, String> environment =
      Map.of(
          "SPARK_HOME",
          folder.toString(),
          "SPARK_SCALA_VERSION",
          "2.12",
          "SPARK_LOCAL_IP",
          "127.0.0.1",
          "JAVA_HOME",
          System.getProperty("java.home"));
  private Launcher.Running master;

  SparkCluster(Path parent) throws IOException {
    super("spark", parent);
  }

  @Override
  void start() throws Exception {
    Files.createSymbolicLink(folder.resolve("jars"), jars);
    master =
        java(
            folder,
            environment,
            List.of(
                DEPLOY + "master.Master",
                "--host",
                "127.0.0.1",
                "--port",
                "" + port,
                "--webui-port",
                "0"));
    master.await("the master", () -> master.printed().contains("ALIVE"));
    for (int i = 0; i < 2; i++) {
      workers.add(
          java(
              folder,
              environment,
              List.of(
                  DEPLOY + "worker.Worker",
                  "--host",
                  "127.0.0.1",
                  "--webui-port",
                  "0",
                  "--cores",
                  "1",
                  "--memory",
                  "2g",
                  "--work-dir",
                  folder.resolve("worker-" + i).toString(),
                  address)));
    }
    master.await("the workers", () -> master.printed().split("Registering worker").length > 2);
  }

  @Override
  Launcher.Running submit(Path workingFolder, List<String> arguments) throws IOException {
    Stream<String> options =
        Stream.of(
            DEPLOY + "SparkSubmit",
            "--master",
            address,
            "--conf",
            "spark.ui.enabled=false",
            "--conf",
            "spark.driver.host=127.0.0.1",
            "--conf",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            jobJar.toString());
    return java(workingFolder, environment, Stream.concat(options, arguments.stream()).toList());
  }

  @Override
  String logOf(Launcher.Running worker) throws IOException {
    StringBuilder logs = new StringBuilder();
    try (Stream<Path> files =
        Files.find(
            folder.resolve("worker-" + workers.indexOf(worker)),
            3,
            (file, about) -> file.endsWith("stderr"))) {
      for (Path file : files.toList()) {
        logs.append(Files.readString(file));
      }
    }
    return logs.toString();
  }

  @Override
  void awaitNoJob() throws Exception {
    master.await(
        "the job's end",
        () ->
            master.printed().lastIndexOf("Removing app")
                > master.printed().lastIndexOf("Registering app"));
  }

  @Override
  String signOfWork() {
    return "Finished task";
  }

  @Override
  boolean hasLostAWorker() throws IOException {
    return master.printed().contains("Telling app of lost worker");
  }
}
