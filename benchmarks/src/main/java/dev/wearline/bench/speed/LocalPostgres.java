package dev.wearline.bench.speed;

import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Debian's PostgreSQL on loopback, with its default settings, and its files in a temporary folder.
 */
final class LocalPostgres implements Closeable {
  private final Path programs;
  private final Path folder = Files.createTempDirectory("wearline-bench");
  private final int port;

  LocalPostgres() throws IOException {
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"));
        ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
      port = free.getLocalPort();
    }
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    manage("initdb", "-U", "bench", "-A", "trust", "-E", "UTF8", "--no-locale");
    manage("pg_ctl", "-l", "log", "-o", "-h 127.0.0.1 -k '' -p " + port, "-w", "start");
  }

  String address() {
    return "postgresql://bench@127.0.0.1:" + port + "/postgres";
  }

  /** Runs one command in psql, and returns the seconds that it took. */
  double psql(String command) throws IOException {
    return Measured.of(
            new ProcessBuilder(programs.resolve("psql").toString(), "-X", address(), "-c", command))
        .seconds();
  }

  /** The server refuses to run as root. */
  private void manage(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if ("root".equals(System.getProperty("user.name"))) {
      command.addAll(List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", "data"));
    command.addAll(List.of(arguments));
    Measured.of(new ProcessBuilder(command).directory(folder.toFile()));
  }

  @Override
  public void close() throws IOException {
    manage("pg_ctl", "-m", "immediate", "-w", "stop");
    Location.of(folder).delete();
  }
}
