package dev.wearline.serve;

import dev.wearline.serve.models.ModelFolder;
import io.javalin.http.Context;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** What {@code /metrics} reports. */
final class Metrics {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter requests =
      Counter.builder()
          .name("wearline_requests_total")
          .help("Requests by status.")
          .labelNames("status")
          .withoutExemplars()
          .register(registry);
  private final Counter predictions =
      Counter.builder()
          .name("wearline_predictions_total")
          .help("Predictions by model.")
          .labelNames("model")
          .withoutExemplars()
          .register(registry);
  private final Histogram seconds =
      Histogram.builder()
          .name("wearline_request_duration_seconds")
          .help("Time to answer.")
          .classicOnly()
          .classicExponentialUpperBounds(0.00025, 2, 14)
          .withoutExemplars()
          .register(registry);

  void watch(ModelFolder modelFolder) {
    GaugeWithCallback.builder()
        .name("wearline_models")
        .help("Models that serve.")
        .callback(gauge -> gauge.call((double) modelFolder.count()))
        .register(registry);
    GaugeWithCallback.builder()
        .name("wearline_broken_model_files")
        .help("Files that cannot be read.")
        .callback(gauge -> gauge.call((double) modelFolder.problems()))
        .register(registry);
  }

  void watch(Dashboard dashboard) {
    GaugeWithCallback.builder()
        .name("wearline_runs")
        .help("Runs whose results are served.")
        .callback(gauge -> gauge.call((double) dashboard.runCount()))
        .register(registry);
    GaugeWithCallback.builder()
        .name("wearline_undelivered_alerts")
        .help("Alerts that the webhook has yet to take.")
        .callback(gauge -> gauge.call((double) dashboard.delivery().undelivered()))
        .register(registry);
    GaugeWithCallback.builder()
        .name("wearline_undelivered_resolutions")
        .help("Closed alerts that the webhook has yet to resolve.")
        .callback(gauge -> gauge.call((double) dashboard.delivery().unresolved()))
        .register(registry);
  }

  void countRequest(int status, double millis) {
    requests.labelValues(Integer.toString(status)).inc();
    seconds.observe(millis / 1000);
  }

  void countPredictions(String model, long count) {
    predictions.labelValues(model).inc(count);
  }

  void answer(Context request) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, registry.scrape());
    request.contentType(PrometheusTextFormatWriter.CONTENT_TYPE).result(text.toByteArray());
  }
}
