package dev.wearline.graph;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitialStateTest {
  private static final long OWN_POLL = 99;

  @TempDir Path folder;

  /** A source that has ended, and saves whatever it was opened with. */
  private static Poller ended(int reader, byte[] saved) {
    return new Poller() {
      @Override
      public Poll next() {
        return new Poll(List.of(), OWN_POLL, 0, 0);
      }

      @Override
      public boolean hasEnded() {
        return true;
      }

      @Override
      public byte[] save() {
        return saved;
      }

      @Override
      public void close() {}
    };
  }

  @Test
  void everySavedPollComesOnceThoughTheJobIsKilledAfterEach() throws IOException {
    InitialState state = new InitialState(Location.of(folder));
    for (int i = 0; i < 3; i++) {
      state.putPoll(i, new Poll(List.of(), i, 0, 0), List.of("stats"));
    }
    state.putSource(0, new byte[] {1, 7});

    List<String> seen = new ArrayList<>();
    byte[] saved = null;
    for (int start = 0; start < 4; start++) {
      Poller poller = state.before(InitialStateTest::ended, List.of("stats")).open(0, saved);
      seen.add(poller.hasEnded() + " " + poller.next().rows());
      saved = poller.save();
    }
    assertThat(seen, contains("false 0", "false 1", "false 2", "true " + OWN_POLL));
    assertThat(saved, is(new byte[] {1, 7}));
  }

  @Test
  void aSecondChangeKeepsWhatTheFirstHadNotUsedAndLeavesOutDroppedAnalyses() throws IOException {
    InitialState earlier = new InitialState(Location.of(folder.resolve("earlier")));
    List<SourceElement> forBoth = new ArrayList<>();
    RowBuffer rows =
        new RowBuffer(new Counts(), block -> forBoth.add(SourceElement.of(forBoth.size(), block)));
    for (int i = 0; i < 2; i++) {
      rows.add(Row.of(Counts.TABLE, "origin", "name", 1));
      rows.flush();
    }
    for (int i = 0; i < 3; i++) {
      earlier.putPoll(i, new Poll(forBoth, i, 0, 0), List.of("life", "stats"));
    }
    earlier.putSource(0, new byte[] {2, 10});
    earlier.putSource(1, new byte[] {2, 11});
    earlier.putLane("stage", 0, "lane", new byte[] {1});
    earlier.putLane("stage", 1, "lane", new byte[] {2});
    Poller first = earlier.before(InitialStateTest::ended, List.of("stats")).open(0, null);
    first.next();

    InitialState later = new InitialState(Location.of(folder.resolve("later")));
    later.putSource(0, first.save());
    later.putSource(1, new byte[] {2, 12});
    later.putLane("stage", 1, "lane", new byte[] {3});
    later.inherit(earlier);

    Poller.Recipe pollers =
        later.before(InitialStateTest::ended, List.of("anomalies-2", "life-2", "stats"));
    Poller second = pollers.open(0, null);
    List<Poll> polls = List.of(second.next(), second.next(), second.next());
    assertThat(polls.stream().map(Poll::rows).toList(), contains(1L, 2L, OWN_POLL));
    assertThat(polls.get(0).elements().stream().map(SourceElement::analysis).toList(), contains(2));
    assertThat(second.save(), is(new byte[] {2, 10}));
    assertThat(pollers.open(1, null).save(), is(new byte[] {2, 12}));
    assertThat(later.ofLane("stage", 0, "lane").orElseThrow(), is(new byte[] {1}));
    assertThat(later.ofLane("stage", 1, "lane").orElseThrow(), is(new byte[] {3}));
  }

  @Test
  void aFolderThatIsGoneIsNotTakenForEmptyState() {
    assertThat(
        new InitialState(Location.of(folder)).ofLane("stage", 0, "lane"), is(Optional.empty()));
    assertThrows(
        InputException.class,
        () -> new InitialState(Location.of(folder.resolve("gone"))).ofLane("stage", 0, "lane"));
  }
}
