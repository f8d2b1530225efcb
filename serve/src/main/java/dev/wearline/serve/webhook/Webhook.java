package dev.wearline.serve.webhook;

import static java.util.Objects.requireNonNull;

import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.alerts.Alert;
import dev.wearline.serve.results.FollowedRuns;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Plurals;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Follows results and posts their alerts. One thread calls {@link #work}, again and again. */
public final class Webhook implements AutoCloseable {
  private static final int MOST_SHOWN = 100;

  private final Format format;
  private final Rules rules;
  private final Clock clock;
  private final Consumer<String> log;
  private final PostedIds posted;
  private final Outbox outbox;
  private final Planner planner;
  private final Sender sender;
  private final AlertFile undelivered;
  private final FollowedRuns<RunAlerts> runs;
  private final Settling settling = new Settling();
  private long savedChanges = -1;
  private long nextSaveNanos = System.nanoTime();
  private boolean toldOfClosed;
  private volatile Delivery delivery = Delivery.NONE;

  Webhook(
      Destination destination,
      Rules rules,
      ResultPlaces places,
      Location state,
      Acknowledgements acknowledgements,
      Clock clock,
      Consumer<String> log)
      throws IOException {
    format = destination.format();
    this.rules = rules;
    this.clock = clock;
    this.log = log;
    posted = new PostedIds(state, destination);
    outbox = new Outbox(format.gap());
    Incidents incidents = new Incidents(state, destination);
    planner =
        new Planner(
            rules,
            alert -> acknowledgements.covers(Alert.of(alert, false)),
            posted,
            incidents,
            outbox);
    sender = new Sender(destination, outbox, posted, incidents, clock);
    // The file is named for the format alone, so that a corrected address gets its alerts.
    undelivered =
        new AlertFile(
            state.child("undelivered-" + destination.name() + ".json"), "wearline.undelivered");
    undelivered.read((alert, json) -> Notice.of(alert)).stream()
        .filter(notice -> !posted.has(notice) && !rules.isTooOld(notice.alert()))
        .forEach(outbox::add);
    runs =
        new FollowedRuns<>(
            places, () -> new RunAlerts(!format.hasIncidents(), this::isWanted, clock));
  }

  public Delivery delivery() {
    return delivery;
  }

  /** Reads what is new, posts for about a second, and returns what went wrong. */
  public List<String> work() {
    List<String> faults = runs.refresh();
    List<String> problems = new ArrayList<>();
    try {
      plan(runs.receivers().values(), faults.isEmpty());
      sender.postForAWhile();
      keepUndelivered();
    } catch (IOException e) {
      problems.add(cannotRecord(e));
    } catch (UncheckedIOException e) {
      problems.add(cannotRecord(requireNonNull(e.getCause())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    sender.problem().ifPresent(problems::add);
    if (problems.isEmpty() && !delivery.problem().isEmpty()) {
      log.accept("The webhook takes alerts again");
    }
    List<Notice> notices = outbox.notices();
    List<Row> waiting =
        notices.stream().filter(notice -> !notice.resolves()).map(Notice::alert).toList();
    delivery =
        new Delivery(
            waiting.size(),
            notices.size() - waiting.size(),
            Values.objects(waiting.subList(0, Math.min(MOST_SHOWN, waiting.size()))),
            problems.stream().findFirst().orElse(""));
    if (planner.held() > 0) {
      problems.add(
          "a job is behind its input, so its old alerts are not posted until it catches up");
    }
    if (runs.receivers().isEmpty()) {
      problems.add("--results holds no results yet, so there is nothing to post");
    }
    problems.addAll(faults);
    return problems;
  }

  /** Lets a post that is under way end and be recorded, and makes no more. */
  public void stop() {
    sender.stop();
  }

  @Override
  public void close() {
    stop();
    runs.close();
  }

  /** An alert that was posted matters only to a service with incidents. */
  private boolean isWanted(Row alert) {
    boolean isPosted = posted.has(Notice.of(alert));
    return isPosted ? format.hasIncidents() : !rules.isTooOld(alert);
  }

  private void plan(Collection<RunAlerts> all, boolean areWhole) {
    if (!format.hasIncidents()) {
      for (RunAlerts run : all) {
        run.alerts().stream()
            .map(Notice::of)
            .filter(notice -> !posted.has(notice))
            .forEach(outbox::add);
        run.alerts().clear();
      }
      return;
    }
    if (settling.isOver(runs.receivers(), clock.instant())) {
      planner.plan(all, areWhole, clock.instant());
    }
    if (!toldOfClosed && planner.passedOver() > 0) {
      toldOfClosed = true;
      log.accept(
          "Note: the webhook passes over "
              + Plurals.count(planner.passedOver(), "closed alert")
              + "; --webhookSince posts those too");
    }
  }

  /** The results may be replaced before the service is back. A long list is saved less often. */
  private void keepUndelivered() throws IOException {
    long start = System.nanoTime();
    if (savedChanges != outbox.changes() && start - nextSaveNanos >= 0) {
      undelivered.write(
          outbox.notices().stream().filter(notice -> !notice.resolves()).toList(),
          Notice::alert,
          (notice, json) -> {});
      savedChanges = outbox.changes();
      long end = System.nanoTime();
      nextSaveNanos = outbox.notices().size() > MOST_SHOWN ? end + 10 * (end - start) : end;
    }
  }

  private static String cannotRecord(IOException cause) {
    return "the webhook cannot use its files under --state: " + InputException.describe(cause);
  }
}
