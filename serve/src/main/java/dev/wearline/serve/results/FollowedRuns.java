package dev.wearline.serve.results;

import static java.util.Objects.requireNonNull;

import dev.wearline.transforms.input.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** Follows the runs in some places, each into a receiver of its own. One thread refreshes it. */
public final class FollowedRuns<T extends Receiver> implements AutoCloseable {
  private final ResultPlaces places;
  private final Supplier<T> newReceiver;
  private final Map<String, Run> runs = new HashMap<>();
  private final AtomicLong changes = new AtomicLong();
  private volatile Map<String, T> receivers = Map.of();
  private volatile List<String> problems = List.of();

  private final class Run {
    final ResultSource source;
    final T receiver = newReceiver.get();
    boolean hasRows;

    Run(ResultSource source) {
      this.source = source;
    }
  }

  public FollowedRuns(ResultPlaces places, Supplier<T> newReceiver) {
    this.places = places;
    this.newReceiver = newReceiver;
  }

  public ResultPlaces places() {
    return places;
  }

  /** By the names of the runs that have given something. */
  public Map<String, T> receivers() {
    return receivers;
  }

  public List<String> problems() {
    return problems;
  }

  /** Rises with every change. */
  public long changes() {
    return changes.get();
  }

  /** Reads what is new, and returns what went wrong. One bad run does not hold up the others. */
  public List<String> refresh() {
    List<String> faults = new ArrayList<>();
    Map<String, T> next = new LinkedHashMap<>();
    boolean changed = false;
    try {
      Map<String, Supplier<ResultSource>> found = places.find(faults);
      Set.copyOf(runs.keySet()).stream()
          .filter(name -> !found.containsKey(name))
          .forEach(this::drop);
      for (Map.Entry<String, Supplier<ResultSource>> place : found.entrySet()) {
        changed |= follow(place.getKey(), place.getValue(), faults);
        Optional.ofNullable(runs.get(place.getKey()))
            .filter(run -> run.hasRows)
            .ifPresent(run -> next.put(place.getKey(), run.receiver));
      }
    } catch (IOException e) {
      faults.add(InputException.describe(e));
    }
    changed |= !next.equals(receivers) || !faults.equals(problems);
    receivers = next;
    problems = faults;
    changes.addAndGet(changed ? 1 : 0);
    return faults;
  }

  @Override
  public void close() {
    Set.copyOf(runs.keySet()).forEach(this::drop);
  }

  private boolean follow(String name, Supplier<ResultSource> open, List<String> faults) {
    try {
      Run run = runs.computeIfAbsent(name, unused -> new Run(open.get()));
      ResultSource.News news = run.source.poll(run.receiver);
      if (news == ResultSource.News.REPLACED) {
        drop(name);
        return follow(name, open, faults);
      }
      run.hasRows |= news == ResultSource.News.SOME;
      return news == ResultSource.News.SOME;
    } catch (IOException | UncheckedIOException | InputException | KafkaException e) {
      faults.add("the results of " + name + " cannot be read: " + e.getMessage());
      return false;
    }
  }

  private void drop(String name) {
    requireNonNull(runs.remove(name)).source.close();
  }
}
