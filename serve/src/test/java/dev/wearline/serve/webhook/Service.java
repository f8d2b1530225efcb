package dev.wearline.serve.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A local server that answers posts as a test tells it to, and keeps them. */
final class Service implements AutoCloseable {
  static final Reply OK = new Reply(200, "ok", Map.of());

  final List<Post> all = new CopyOnWriteArrayList<>();
  final List<Post> taken = new CopyOnWriteArrayList<>();
  volatile Function<Post, Reply> rule = post -> OK;
  private final HttpServer server;
  private final Clock clock;

  record Post(Instant at, String path, Headers headers, int bytes, JsonNode body) {}

  record Reply(int status, String body, Map<String, String> headers) {
    static Reply of(int status) {
      return new Reply(status, "no", Map.of());
    }
  }

  Service(Clock clock) throws IOException {
    this.clock = clock;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  /** One field of each post that was taken. */
  List<String> taken(String pointer) {
    return taken.stream().map(post -> post.body().at(pointer).asText()).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange call) throws IOException {
    byte[] body = call.getRequestBody().readAllBytes();
    Post post =
        new Post(
            clock.instant(),
            call.getRequestURI().getPath(),
            call.getRequestHeaders(),
            body.length,
            Format.JSON.readTree(body));
    Reply reply = rule.apply(post);
    all.add(post);
    if (reply.equals(OK)) {
      taken.add(post);
    }
    reply.headers().forEach(call.getResponseHeaders()::add);
    call.sendResponseHeaders(reply.status(), 0);
    call.getResponseBody().write(reply.body().getBytes(UTF_8));
    call.close();
  }
}
