package dev.wearline.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wearline.models.learning.Model;
import dev.wearline.serve.models.BadRequest;
import dev.wearline.serve.models.ModelFolder;
import dev.wearline.serve.models.Predictions;
import dev.wearline.serve.page.Page;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/** The HTTP routes, as {@code openapi.json} describes them. */
final class Server implements AutoCloseable {
  private static final int MOST_THREADS = 32;

  private final Optional<ModelFolder> modelFolder;
  private final Dashboard dashboard;
  private final Metrics metrics = new Metrics();
  private final Javalin javalin;

  Server(
      Optional<ModelFolder> modelFolder, Dashboard dashboard, Guard guard, Consumer<String> log) {
    this.modelFolder = modelFolder;
    this.dashboard = dashboard;
    modelFolder.ifPresent(metrics::watch);
    metrics.watch(dashboard);
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.http.prefer405over404 = true;
              config.jetty.threadPool = new QueuedThreadPool(MOST_THREADS);
              config.requestLogger.http(
                  (request, millis) -> metrics.countRequest(request.statusCode(), millis));
              config.routes.before(
                  request -> {
                    request.header("X-Content-Type-Options", "nosniff");
                    guard.check(request);
                  });
              addRoutes(config.routes);
              config.routes.exception(
                  BadRequest.class, (bad, request) -> refuse(request, 400, bad.getMessage()));
              config.routes.exception(
                  HttpResponseException.class,
                  (refusal, request) -> refuse(request, refusal.getStatus(), refusal.getMessage()));
              config.routes.exception(
                  Exception.class,
                  (failure, request) -> {
                    log.accept("Warning: " + request.path() + " failed: " + failure);
                    refuse(request, 500, "the request failed; the server's terminal says why");
                  });
            });
  }

  /** Returns the port, which is chosen freely for 0. */
  int start(InetAddress address, int port) {
    try {
      return javalin.start(address.getHostAddress(), port).port();
    } catch (JavalinException e) {
      throw new IllegalArgumentException(
          "port "
              + port
              + " of "
              + address.getHostAddress()
              + " cannot be opened: "
              + ExceptionUtils.getRootCause(e).getMessage()
              + "; choose another",
          e);
    }
  }

  @Override
  public void close() {
    javalin.stop();
  }

  private void addRoutes(RoutesConfig routes) {
    routes.get("/healthz", request -> Json.answer(request, Map.of("status", "ok")));
    routes.get("/metrics", metrics::answer);
    routes.get(
        "/openapi.json",
        request ->
            request
                .contentType("application/json")
                .result(requireNonNull(Server.class.getResourceAsStream("openapi.json"))));
    routes.get(
        "/api/models",
        request -> Json.answer(request, modelFolder.map(ModelFolder::describe).orElse(List.of())));
    routes.post("/api/models/{name}/predict", this::predict);
    routes.get(
        "/",
        request ->
            request
                .header("X-Frame-Options", "DENY")
                .contentType("text/html; charset=utf-8")
                .result(Page.dashboard().getBytes(UTF_8)));
    routes.get("/api/view", this::view);
    routes.get(
        "/api/asset",
        request ->
            Json.answer(
                request,
                dashboard.asset(Objects.requireNonNullElse(request.queryParam("name"), ""))));
    routes.post("/api/alerts/{id}/acknowledgement", request -> acknowledge(request, true));
    routes.delete("/api/alerts/{id}/acknowledgement", request -> acknowledge(request, false));
  }

  private void predict(Context request) throws IOException {
    String name = request.pathParam("name");
    Model model =
        modelFolder
            .flatMap(models -> models.find(name))
            .orElseThrow(
                () ->
                    new HttpResponseException(
                        404, "there is no model " + name + "; GET /api/models lists them"));
    JsonNode answer = Predictions.answer(model, Json.body(request));
    metrics.countPredictions(name, answer.isArray() ? answer.size() : 1);
    Json.answer(request, answer);
  }

  private void view(Context request) {
    String version = "\"" + dashboard.version() + "\"";
    request.header("ETag", version).header("Cache-Control", "no-store");
    if (version.equals(request.header("If-None-Match"))) {
      request.status(304);
    } else {
      Json.answer(request, dashboard.view());
    }
  }

  private void acknowledge(Context request, boolean acknowledged) throws IOException {
    if (!dashboard.acknowledge(request.pathParam("id"), acknowledged)) {
      throw new HttpResponseException(404, "there is no such alert");
    }
    Json.answer(request, Map.of("acknowledged", acknowledged));
  }

  private static void refuse(Context request, int status, @Nullable String reason) {
    Json.answer(request.status(status), Map.of("error", String.valueOf(reason)));
  }
}
