package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.stream.Stream;

/** A running {@code wearline serve}, and a client for it. */
final class Served implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Launcher.Running running;
  final String address;

  Served(String... options) throws Exception {
    this(Map.of(), options);
  }

  Served(Map<String, String> environment, String... options) throws Exception {
    running =
        Launcher.startWith(
            environment,
            Stream.concat(Stream.of("serve", "--port=0"), Stream.of(options))
                .toArray(String[]::new));
    running.await("the server", () -> running.printed().contains("Serving on"));
    address = running.printed().replaceAll("(?s).*Serving on (\\S+)/ .*", "$1");
  }

  /** Gets, or posts if there is a body. */
  HttpResponse<String> ask(String path, String body, String... headers) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address + path)).header("Accept", "*/*");
    if (headers.length > 0) {
      request.headers(headers);
    }
    return CLIENT.send(
        (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  JsonNode json(String path, String body) throws Exception {
    HttpResponse<String> answer = ask(path, body);
    assertThat(answer.body(), answer.statusCode(), is(200));
    return new ObjectMapper().readTree(answer.body());
  }

  JsonNode predict(String model, String body) throws Exception {
    return json("/api/models/" + model + "/predict", body);
  }

  @Override
  public void close() {
    running.close();
  }
}
