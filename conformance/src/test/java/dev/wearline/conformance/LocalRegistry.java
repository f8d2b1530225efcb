package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The two requests of the Schema Registry's HTTP API that a reader makes, as its reference
 * describes them.
 */
final class LocalRegistry implements AutoCloseable {
  final Map<String, Map<String, Object>> answers = new ConcurrentHashMap<>();
  final AtomicInteger failuresLeft = new AtomicInteger();
  volatile String login = "";
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  LocalRegistry() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          Map<String, Object> answer =
              answers.getOrDefault(
                  exchange.getRequestURI().getPath(),
                  Map.of("error_code", 40403, "message", "Schema not found"));
          int status = answer.containsKey("schema") ? 200 : 404;
          if (!login.isEmpty()
              && !("Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8)))
                  .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            status = 401;
          }
          byte[] body = new ObjectMapper().writeValueAsBytes(answer);
          exchange
              .getResponseHeaders()
              .add("Content-Type", "application/vnd.schemaregistry.v1+json");
          exchange.sendResponseHeaders(
              failuresLeft.getAndDecrement() > 0 ? 503 : status, body.length);
          try (exchange) {
            exchange.getResponseBody().write(body);
          }
        });
    server.start();
  }

  String address() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  static byte[] framed(int id, byte[] payload) {
    return ByteBuffer.allocate(5 + payload.length).put((byte) 0).putInt(id).put(payload).array();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
