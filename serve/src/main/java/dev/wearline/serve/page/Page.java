package dev.wearline.serve.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the page together from its parts, with a policy that lets only its own script run. */
public final class Page {
  private static final String START = "<!doctype html>\n<!-- A Wearline report -->";
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final List<String> FIRST_SCRIPTS =
      List.of(
          "registry.js",
          "format.js",
          "cards.js",
          "charts.js",
          "freshness.js",
          "alerts.js",
          "ranking.js",
          "attention.js");
  private static final List<String> LAST_SCRIPTS =
      List.of("asset.js", "machine.js", "risk.js", "models.js", "quality.js", "app.js");
  private static final List<String> SCRIPTS_OF_AN_ANALYSIS = List.of("page.js", "plots.js");

  private Page() {}

  /** The page that fetches its view from the server. */
  public static String dashboard() {
    return page("null", "'self'");
  }

  /** The page with its view inside. */
  public static String report(String viewJson) {
    return page(viewJson.replace("<", "\\u003c"), "'none'");
  }

  public static boolean isReport(Location file) throws IOException {
    try (InputStream in = file.open(0)) {
      String start = new String(in.readNBytes(START.length()), UTF_8);
      return start.isEmpty() || start.equals(START);
    }
  }

  private static String page(String viewJson, String mayReach) {
    String charts = resource(CHARTS);
    String app =
        Stream.of(
                FIRST_SCRIPTS.stream().map(Page::resource),
                Registry.analyses().values().stream()
                    .map(Object::getClass)
                    .flatMap(
                        type ->
                            SCRIPTS_OF_AN_ANALYSIS.stream()
                                .filter(name -> type.getResource(name) != null)
                                .map(name -> resource(type, name))),
                LAST_SCRIPTS.stream().map(Page::resource))
            .flatMap(scripts -> scripts)
            .collect(Collectors.joining("\n", "'use strict';\n", ""));
    String policy =
        "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'; connect-src "
            + mayReach
            + "; script-src "
            + hash(charts)
            + " "
            + hash(app);
    return START
        + resource("page.html").formatted(policy, resource("style.css"), viewJson, charts, app);
  }

  private static String hash(String script) {
    try {
      return "'sha256-"
          + Base64.getEncoder()
              .encodeToString(MessageDigest.getInstance("SHA-256").digest(script.getBytes(UTF_8)))
          + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static String resource(String name) {
    return resource(Page.class, name);
  }

  /** A browser reads every line ending as a line feed before it takes a hash. */
  private static String resource(Class<?> beside, String name) {
    try (InputStream in = requireNonNull(beside.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
