package dev.wearline.conformance;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bson.Document;

/**
 * A real MongoDB on loopback that asks for a login. One user may write to {@code fleet}, and one
 * may read.
 */
final class Mongo implements AutoCloseable {
  static final String PASSWORD = "mongo-hunter2";

  final int port = Broker.freePort();
  private final Launcher.Running running;
  private final MongoClient client;

  Mongo(Path parent) throws Exception {
    Optional<Path> program =
        Stream.of(System.getenv("PATH").split(":"))
            .map(each -> Path.of(each, "mongod"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(program.isPresent(), "no mongod on the PATH; install MongoDB");
    running =
        Launcher.start(
            new ProcessBuilder(
                program.get().toString(),
                "--auth",
                "--bind_ip=127.0.0.1",
                "--port=" + port,
                "--nounixsocket",
                "--wiredTigerCacheSizeGB=0.25",
                "--dbpath=" + Files.createTempDirectory(parent, "mongo")));
    running.await("MongoDB", () -> running.printed().contains("Waiting for connections"));
    try (MongoClient first = MongoClients.create("mongodb://127.0.0.1:" + port)) {
      addUser(first.getDatabase("admin"), "admin", "root");
    }
    client = MongoClients.create(address("admin") + "?authSource=admin");
    addUser(database(), "writer", "readWrite");
    addUser(database(), "reader", "read");
  }

  private static void addUser(MongoDatabase database, String name, String role) {
    database.runCommand(
        new Document("createUser", name).append("pwd", PASSWORD).append("roles", List.of(role)));
  }

  String address(String user) {
    return "mongodb://" + user + ":" + PASSWORD + "@127.0.0.1:" + port + "/fleet";
  }

  MongoDatabase database() {
    return client.getDatabase("fleet");
  }

  @Override
  public void close() {
    client.close();
    running.close();
  }
}
