package dev.wearline.serve.webhook;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Posts what the outbox holds at the service's pace, and records what was taken. */
final class Sender {
  private static final Duration TURN = Duration.ofSeconds(1);
  private static final Duration REMIND_EVERY = Duration.ofSeconds(15);
  private static final int MOST_IN_A_REMINDER = 200;

  private final Format format;
  private final Endpoint endpoint;
  private final Outbox outbox;
  private final PostedIds posted;
  private final Incidents incidents;
  private final Clock clock;
  private Instant nextReminder = Instant.MIN;
  private String lastFailure = "";
  private volatile boolean isStopped;

  Sender(
      Destination destination, Outbox outbox, PostedIds posted, Incidents incidents, Clock clock) {
    format = destination.format();
    endpoint = new Endpoint(destination, clock);
    this.outbox = outbox;
    this.posted = posted;
    this.incidents = incidents;
    this.clock = clock;
  }

  /** Returns when nothing is due, or after about a second. */
  synchronized void postForAWhile() throws IOException, InterruptedException {
    long end = System.nanoTime() + TURN.toNanos();
    try {
      while (!isStopped && System.nanoTime() - end < 0) {
        Instant now = clock.instant();
        Optional<Notice> next = outbox.next(now);
        if (next.isEmpty() || outbox.quietUntil().isAfter(now.plus(TURN))) {
          break;
        } else if (outbox.quietUntil().isAfter(now)) {
          Thread.sleep(Duration.between(now, outbox.quietUntil()).toMillis() + 1);
        } else {
          post(next.get(), now);
        }
      }
      remind();
    } finally {
      incidents.save();
    }
  }

  Optional<String> problem() {
    return outbox.isFailing()
        ? Optional.of("the webhook " + lastFailure + "; alerts are kept until it takes them")
        : Optional.empty();
  }

  /** Returns once the posts that were made are recorded. */
  void stop() {
    isStopped = true;
    synchronized (this) {
      nextReminder = Instant.MAX;
    }
  }

  private void post(Notice notice, Instant now) throws IOException, InterruptedException {
    Optional<OpenIncident> open = incidents.find(notice.incident());
    Instant opened = open.map(OpenIncident::opened).orElse(now);
    // An incident that opens again is no repeat of the post that first opened it.
    String key =
        notice.resolves() || posted.has(notice) ? UUID.randomUUID().toString() : notice.key();
    Answer answer = send(format.body(notice, opened, now), key);
    if (answer.isTaken()) {
      outbox.remove(notice);
      if (format.hasIncidents()) {
        incidents.taken(notice, now);
      }
      if (!format.gap().isZero()) {
        incidents.save();
      }
      if (!notice.resolves()) {
        posted.add(notice);
      }
    } else if (!answer.clearsThePost()) {
      outbox.failed(notice, clock.instant());
    }
  }

  private void remind() throws IOException, InterruptedException {
    Instant now = clock.instant();
    if (isStopped || now.isBefore(nextReminder) || now.isBefore(outbox.quietUntil())) {
      return;
    }
    nextReminder = now.plus(REMIND_EVERY);
    List<OpenIncident> all = incidents.all();
    for (int from = 0; from < all.size() && !isStopped; from += MOST_IN_A_REMINDER) {
      Optional<byte[]> body =
          format.reminder(all.subList(from, Math.min(all.size(), from + MOST_IN_A_REMINDER)), now);
      if (body.isEmpty()) {
        return;
      }
      Answer answer = send(body.get(), UUID.randomUUID().toString());
      if (!answer.isTaken() && !answer.blamesThePost()) {
        nextReminder = now;
        return;
      }
    }
  }

  private Answer send(byte[] body, String key) throws InterruptedException {
    Answer answer = endpoint.post(body, key);
    outbox.answered(answer, clock.instant());
    lastFailure = answer.isTaken() ? lastFailure : answer.words();
    return answer;
  }
}
