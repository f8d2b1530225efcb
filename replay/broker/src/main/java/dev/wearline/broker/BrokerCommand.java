package dev.wearline.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Reader;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code wearline broker}. */
@Command(
    name = "wearline broker",
    description = "Runs a single-node Kafka on loopback until it is stopped.",
    sortOptions = false,
    usageHelpWidth = 100,
    footerHeading = "%nExample:%n",
    footer = "  wearline broker --port=9092 --partitions=4 --dataDir=out/kafka")
public final class BrokerCommand implements Callable<Integer> {
  private static final String HOST = "127.0.0.1";

  @Option(names = "--port", paramLabel = "N", description = "Default: 9092.")
  private int port = 9092;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Of a topic that a first message creates. Default: 1.")
  private int partitions = 1;

  @Option(
      names = "--dataDir",
      paramLabel = "FOLDER",
      description = "Keeps the topics between runs. Default: a folder that is removed on exit.")
  private @Nullable Path dataDir;

  @Option(
      names = "--brokerConfig",
      paramLabel = "FILE",
      description = "Kafka settings to add or replace, as properties.")
  private @Nullable Path brokerConfig;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help message and exit.")
  boolean help;

  private BrokerCommand() {}

  public static void main(String[] args) {
    // Kafka changes the case of names by the default locale, and fails to start in a Turkish one.
    Locale.setDefault(Locale.ROOT);
    System.exit(
        new CommandLine(new BrokerCommand())
            .setParameterExceptionHandler(
                (mistake, given) ->
                    report(mistake.getMessage() + ". See wearline broker --help.", 2))
            .setExecutionExceptionHandler(
                (failure, command, parsed) ->
                    failure instanceof IllegalArgumentException
                        ? report(String.valueOf(failure.getMessage()), 2)
                        : report("the broker failed: " + failure, 1))
            .execute(args));
  }

  @Override
  public Integer call() throws IOException {
    if (port < 1 || port > 65_535 || partitions < 1) {
      throw new IllegalArgumentException(
          "--port must be from 1 to 65535, and --partitions at least 1");
    }
    for (Path path : Arrays.asList(dataDir, brokerConfig)) {
      if (path != null && path.toString().matches("(?s)[A-Za-z][\\w+.-]+:/.*")) {
        throw new IllegalArgumentException(
            "--dataDir and --brokerConfig take plain paths on this machine");
      }
    }
    requireFree(port);
    Path folder =
        dataDir == null
            ? Files.createTempDirectory("wearline-broker-")
            : Files.createDirectories(dataDir);
    System.setProperty("org.slf4j.simpleLogger.logFile", folder.resolve("broker.log").toString());
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "warn");
    Properties settings = settings(folder.resolve("topics").toAbsolutePath());
    if (!Files.exists(folder.resolve("topics/meta.properties"))) {
      format(settings, folder.resolve("format.properties"));
    }
    KafkaRaftServer server =
        new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server, folder)));
    server.startup();
    System.out.println("Kafka is ready at kafka://" + HOST + ":" + port + "; stop it with Ctrl-C");
    server.awaitShutdown();
    return 0;
  }

  private Properties settings(Path topics) throws IOException {
    int controllerPort = requireFree(0);
    Properties settings = new Properties();
    settings.putAll(
        Map.of(
            "process.roles",
            "broker,controller",
            "node.id",
            "1",
            "controller.quorum.voters",
            "1@" + HOST + ":" + controllerPort,
            "controller.listener.names",
            "CONTROLLER",
            "inter.broker.listener.name",
            "CLIENTS",
            "listeners",
            "CLIENTS://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort,
            "listener.security.protocol.map",
            "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT",
            "log.dirs",
            topics.toString(),
            "num.partitions",
            Integer.toString(partitions)));
    settings.putAll(
        Map.of(
            "offsets.topic.replication.factor",
            "1",
            "offsets.topic.num.partitions",
            "1",
            "transaction.state.log.replication.factor",
            "1",
            "transaction.state.log.min.isr",
            "1",
            "transaction.state.log.num.partitions",
            "1",
            "group.initial.rebalance.delay.ms",
            "0",
            "log.cleaner.dedupe.buffer.size",
            "8388608",
            // Retention goes by a record's timestamp, and would delete historic ones at once.
            "log.retention.ms",
            "-1",
            // After a kill, a restart waits for the old session to run out.
            "broker.session.timeout.ms",
            "4000",
            "broker.heartbeat.interval.ms",
            "500"));
    if (brokerConfig != null) {
      try (Reader in = Files.newBufferedReader(brokerConfig)) {
        settings.load(in);
      }
    }
    return settings;
  }

  private static void format(Properties settings, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      settings.store(out, null);
    }
    String[] arguments = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file};
    int status =
        StorageTool.execute(
            arguments, new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
    Files.delete(file);
    if (status != 0) {
      throw new IOException("its folder cannot be formatted");
    }
  }

  private void stop(KafkaRaftServer server, Path folder) {
    server.shutdown();
    server.awaitShutdown();
    try {
      Utils.delete(dataDir == null ? folder.toFile() : null);
    } catch (IOException e) {
      report("cannot remove " + folder, 1);
    }
  }

  private static int requireFree(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "port " + port + " is in use or not allowed; pick another with --port", e);
    }
  }

  private static int report(String message, int status) {
    System.err.println("wearline: " + message);
    return status;
  }
}
