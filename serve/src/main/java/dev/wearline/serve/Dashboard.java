package dev.wearline.serve;

import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.alerts.Alert;
import dev.wearline.serve.digest.Digest;
import dev.wearline.serve.models.ModelFolder;
import dev.wearline.serve.results.FollowedRuns;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.serve.webhook.Delivery;
import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** All that the page shows: the runs' digests, their acknowledgements and the models. */
final class Dashboard implements AutoCloseable {
  private final FollowedRuns<Digest> runs;
  private final Acknowledgements acknowledgements;
  private final Optional<ModelFolder> modelFolder;
  private final String instance = UUID.randomUUID().toString();
  private final Supplier<Delivery> delivery;
  private final Object lookup = new Object();
  private volatile boolean wasRead;

  Dashboard(
      ResultPlaces places,
      Acknowledgements acknowledgements,
      Optional<ModelFolder> modelFolder,
      Supplier<Delivery> delivery) {
    this.delivery = delivery;
    runs = new FollowedRuns<>(places, Digest::new);
    this.acknowledgements = acknowledgements;
    this.modelFolder = modelFolder;
  }

  /** Reads what is new, and returns what went wrong. */
  synchronized List<String> refresh() {
    List<String> problems = new ArrayList<>(runs.refresh());
    wasRead = true;
    try {
      acknowledgements.refresh();
    } catch (IOException e) {
      problems.add("the acknowledgements cannot be read again: " + InputException.describe(e));
    }
    return problems;
  }

  Delivery delivery() {
    return delivery.get();
  }

  int runCount() {
    return runs.receivers().size();
  }

  /** Changes whenever the view does. */
  String version() {
    return instance
        + "-"
        + runs.changes()
        + "-"
        + acknowledgements.version()
        + "-"
        + delivery.get().hashCode()
        + "-"
        + modelFolder.map(ModelFolder::describe).hashCode();
  }

  Map<String, Object> view() {
    return Map.of(
        "runs",
        describe(runs),
        "madeAt",
        System.currentTimeMillis(),
        "problems",
        runs.problems(),
        "delivery",
        delivery.get(),
        "models",
        modelFolder.map(ModelFolder::describe).orElse(List.of()));
  }

  /** Reads the results again for one asset, since memory holds the histories of only some. */
  List<Map<String, Object>> asset(String name) {
    synchronized (lookup) {
      try (FollowedRuns<Digest> own = new FollowedRuns<>(runs.places(), () -> new Digest(name))) {
        own.refresh();
        return describe(own);
      }
    }
  }

  /** False if there is no such alert. Right after the start, it waits for the results. */
  boolean acknowledge(String id, boolean acknowledged) throws IOException {
    if (!wasRead) {
      refresh();
    }
    for (Digest digest : runs.receivers().values()) {
      Optional<Alert> alert = digest.alert(id);
      if (alert.isPresent()) {
        acknowledgements.set(alert.get(), acknowledged);
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    runs.close();
  }

  private List<Map<String, Object>> describe(FollowedRuns<Digest> some) {
    return some.receivers().entrySet().stream()
        .map(run -> run.getValue().toJson(run.getKey(), acknowledgements::covers))
        .toList();
  }
}
