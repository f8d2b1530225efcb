package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;

/** Stands between a client and a real server on loopback, and edits what passes. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  /** The edit gets each chunk, in either direction, with a character for each byte. */
  Relay(int serverPort, UnaryOperator<String> edit) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            sockets.addAll(List.of(client, server));
            inBackground(() -> pass(client, server, edit));
            inBackground(() -> pass(server, client, edit));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  private static Object pass(Socket from, Socket to, UnaryOperator<String> edit)
      throws IOException {
    try (to) {
      byte[] chunk = new byte[1 << 16];
      for (int size = from.getInputStream().read(chunk);
          size > 0;
          size = from.getInputStream().read(chunk)) {
        to.getOutputStream()
            .write(edit.apply(new String(chunk, 0, size, ISO_8859_1)).getBytes(ISO_8859_1));
      }
    }
    return null;
  }

  private static void inBackground(Callable<Object> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
