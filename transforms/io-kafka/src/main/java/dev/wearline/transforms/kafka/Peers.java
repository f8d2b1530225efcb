package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.stream.Board;
import dev.wearline.transforms.stream.Crew;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Keeps a reader and the others of its job informed of each other, through their {@link Board}. */
final class Peers {
  private final TopicState state;
  private final Optional<Board> board;
  private final Set<Integer> stillReading = new HashSet<>();

  Peers(Crew crew, TopicState state) {
    this.state = state;
    board = crew.readers() == 1 ? Optional.empty() : Optional.of(new Board(crew, state.reader));
    IntStream.range(0, crew.readers())
        .filter(other -> other != state.reader)
        .forEach(stillReading::add);
  }

  /** Takes in what the others have posted since the last call. */
  void listen() throws IOException {
    if (board.isPresent()) {
      board.get().news().forEach((reader, post) -> hear(reader, new Unpacker(post)));
    }
  }

  void tell(boolean hasReadAll, long lag, IntPredicate hasBacklog) throws IOException {
    if (board.isPresent()) {
      Packer post = new Packer().putByte(TopicState.VERSION).putBoolean(hasReadAll);
      post.putAll(
          state.analyses,
          (own, to) -> {
            Packer part = new Packer();
            own.time.describe(hasBacklog, part);
            own.progress.describe(own.counts, lag, part);
            to.putString(own.id).putBytes(part.toBytes());
          });
      board.get().post(post.toBytes());
    }
  }

  /** Whether all the others have read up to the end of a run that stops. */
  boolean haveReadAll() {
    return stillReading.isEmpty();
  }

  /** A post that an earlier start of the job left may lack an analysis. */
  private void hear(int reader, Unpacker post) {
    TopicState.versionOf(post);
    if (post.getBoolean()) {
      stillReading.remove(reader);
    } else {
      stillReading.add(reader);
    }
    Map<String, Unpacker> parts = post.getNamed(from -> new Unpacker(from.getBytes()));
    for (TopicState.OfAnalysis own : state.analyses) {
      Unpacker part = parts.get(own.id);
      if (part != null) {
        own.time.hear(reader, part);
        own.progress.hear(reader, part);
      }
    }
  }
}
