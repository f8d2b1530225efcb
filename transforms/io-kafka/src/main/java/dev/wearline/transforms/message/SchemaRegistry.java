package dev.wearline.transforms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.input.BadRow;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Fetches schemas by their ids through the HTTP API of Confluent's Schema Registry. */
final class SchemaRegistry {
  /** The variable that holds {@code USER:PASSWORD}, so that no checkpoint or summary does. */
  static final String LOGIN = "WEARLINE_REGISTRY_LOGIN";

  private static final Map<String, SchemaRegistry> BY_ADDRESS = new ConcurrentHashMap<>();
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final int ATTEMPTS = 4;
  private static final int MOST_KEPT = 10_000;
  private static final int MOST_REFERENCES = 100;
  private static final int LARGEST_ANSWER = 8 << 20;
  private static final int NO_SUCH_SCHEMA = 40403;

  private final String address;
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(PATIENCE).build();
  private final Map<Integer, Entry> entries = new ConcurrentHashMap<>();

  /**
   * What the registry knows of an id.
   *
   * @param avro null for a message that is JSON after its frame
   * @param fault why messages with this id cannot be read; empty if they can
   */
  record Entry(@Nullable Schema avro, String fault) {}

  private SchemaRegistry(String address) {
    this.address = address;
  }

  /** An id's schema never changes, so one process keeps one client for an address. */
  static SchemaRegistry at(String address) {
    if (address.contains("@")) {
      throw new IllegalArgumentException(
          "schemaRegistry must not hold a login; put USER:PASSWORD in the variable " + LOGIN);
    }
    if (!address.matches("https?://[\\w.:\\[\\]-]+(/[\\w./%:~-]*)?")) {
      throw new IllegalArgumentException(
          "schemaRegistry is '" + address + "', but must be like http://HOST:8081");
    }
    return BY_ADDRESS.computeIfAbsent(address.replaceFirst("/+$", ""), SchemaRegistry::new);
  }

  /** A registry that does not answer fails the job, since its messages are not to blame. */
  Entry entry(int id) {
    if (entries.size() > MOST_KEPT) {
      entries.clear();
    }
    return entries.computeIfAbsent(id, this::fetch);
  }

  private Entry fetch(int id) {
    JsonNode answer = get("/schemas/ids/" + id);
    String type = answer.path("schemaType").asText("AVRO");
    if (!answer.has("schema")) {
      return new Entry(null, "the registry has no schema with the message's id " + id);
    }
    if (!type.equals("AVRO")) {
      return new Entry(
          null,
          type.equals("JSON")
              ? ""
              : "the message is "
                  + BadRow.shorten(type, 20)
                  + " by its schema "
                  + id
                  + ", and only Avro and JSON are read");
    }
    try {
      return new Entry(parse(answer, new Schema.Parser(), new HashSet<>()), "");
    } catch (AvroRuntimeException e) {
      return new Entry(null, "the registry's schema " + id + " is not valid Avro");
    }
  }

  /** The schemas that it refers to go first, so that the parser knows their names. */
  private Schema parse(JsonNode answer, Schema.Parser parser, Set<String> fetched) {
    for (JsonNode reference : answer.path("references")) {
      String path =
          "/subjects/"
              + URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20")
              + "/versions/"
              + reference.path("version").asInt();
      if (fetched.size() < MOST_REFERENCES && fetched.add(path)) {
        parse(get(path), parser, fetched);
      }
    }
    return parser.setValidateDefaults(false).parse(answer.path("schema").asText());
  }

  private JsonNode get(String path) {
    for (int attempt = 1; ; attempt++) {
      try {
        return ask(path);
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          throw new UncheckedIOException(
              new IOException(
                  "the schema registry at " + address + " does not answer; check --schemaRegistry",
                  e));
        }
        LockSupport.parkNanos(Duration.ofMillis(250L << attempt).toNanos());
      }
    }
  }

  private JsonNode ask(String path) throws IOException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(address + path))
            .timeout(PATIENCE)
            .header("Accept", "application/vnd.schemaregistry.v1+json, application/json");
    Optional.ofNullable(System.getenv(LOGIN))
        .ifPresent(
            login ->
                request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8))));
    try {
      HttpResponse<InputStream> response =
          client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = response.body()) {
        return understand(response.statusCode(), body.readNBytes(LARGEST_ANSWER));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  private JsonNode understand(int status, byte[] body) throws IOException {
    if (status >= 500 || status == 429) {
      throw new IOException("status " + status);
    }
    if (status == 401 || status == 403) {
      throw new InputException(
          "the schema registry at "
              + address
              + " refuses access; put USER:PASSWORD in the variable "
              + LOGIN);
    }
    String other =
        address
            + " does not answer as a schema registry does (status "
            + status
            + "); check --schemaRegistry";
    try {
      JsonNode answer = JSON.readTree(body);
      if (status == 200
          ? answer.has("schema")
          : answer.path("error_code").asInt() == NO_SUCH_SCHEMA) {
        return answer;
      }
    } catch (JsonProcessingException noJson) {
      throw new InputException(other);
    }
    throw new InputException(other);
  }
}
