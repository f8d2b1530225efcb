package dev.wearline.graph;

import static java.util.Objects.requireNonNull;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.buckets.UnusedSegments;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.beam.sdk.util.CoderUtils;
import org.jspecify.annotations.Nullable;

/**
 * The state with which a job starts in place of none, in plain files that no engine owns. It is
 * taken from a checkpoint that the engine cannot resume, because that has an older format or other
 * steps. A lane reads its own until it has saved a newer one.
 *
 * <pre>
 * lanes/STAGE/LANE.STATE   a lane's named state, as it was packed
 * polls/NUMBER             what the source had read, and the lanes' state does not yet include
 * source, source-N         each reader's state after those polls
 * </pre>
 */
public record InitialState(Path folder) {
  /** Starts the source's state while polls are left. A poller's own starts with its version. */
  private static final int REPLAYING = 0;

  public void putLane(String stage, int lane, String state, byte[] bytes) throws IOException {
    write(laneFile(stage, lane, state), bytes);
  }

  /**
   * The name under which a stage is saved. It ends like its analysis's id, if that has a number.
   */
  public static String keyOf(String analysisId, String stage) {
    return stage + analysisId.replaceFirst("^[^-]*", "");
  }

  /** Polls are numbered from 0. The ids are those of the analyses that the poll was read for. */
  public void putPoll(int number, Poll poll, List<String> ids) throws IOException {
    write(
        pollFile(number),
        new Packer()
            .putAll(ids, (id, to) -> to.putString(id))
            .putBytes(CoderUtils.encodeToByteArray(Poll.CODER, poll))
            .toBytes());
  }

  public void putSource(int reader, byte[] bytes) throws IOException {
    write(sourceFile(reader), bytes);
  }

  /** Adds what the job that this was taken from had not yet used of its own initial state. */
  public void inherit(InitialState earlier) throws IOException {
    Optional<byte[]> first = read(sourceFile(0));
    if (first.isEmpty() || first.get()[0] == REPLAYING) {
      Files.deleteIfExists(sourceFile(0));
      int own =
          (int)
              IntStream.iterate(0, number -> Files.exists(pollFile(number)), number -> number + 1)
                  .count();
      for (int next = nextPollOf(first.orElse(null));
          Files.exists(earlier.pollFile(next));
          next++) {
        write(pollFile(own++), Files.readAllBytes(earlier.pollFile(next)));
      }
    }
    for (Path file : UnusedSegments.filesIn(earlier.folder)) {
      Path place = earlier.folder.relativize(file);
      if (!place.startsWith("polls") && !Files.exists(folder.resolve(place))) {
        write(folder.resolve(place), Files.readAllBytes(file));
      }
    }
  }

  Optional<byte[]> ofLane(String stage, int lane, String state) {
    return read(laneFile(stage, lane, state));
  }

  /**
   * Pollers that go on from the saved state. The first reader gives the saved polls before that.
   */
  Poller.Recipe before(Poller.Recipe own, List<String> ids) {
    return (reader, saved) -> {
      if (saved != null && saved[0] != REPLAYING) {
        return own.open(reader, saved);
      }
      Poller rest = own.open(reader, read(sourceFile(reader)).orElse(null));
      return reader == 0 ? new Replaying(nextPollOf(saved), ids, rest) : rest;
    };
  }

  private static int nextPollOf(byte @Nullable [] replaying) {
    return replaying == null ? 0 : ByteBuffer.wrap(replaying).getInt(1);
  }

  /** A saved poll, with what it holds for the analyses that have these ids. */
  private Poll poll(int number, List<String> ids) throws IOException {
    Unpacker in = new Unpacker(Files.readAllBytes(pollFile(number)));
    List<Integer> places = in.getAll(from -> ids.indexOf(from.getString()));
    Poll poll = CoderUtils.decodeFromByteArray(Poll.CODER, in.getBytes());
    return new Poll(
        poll.elements().stream()
            .map(each -> new SourceElement(places.get(each.analysis()), each.batch(), each.rows()))
            .filter(each -> each.analysis() >= 0)
            .toList(),
        poll.rows(),
        poll.lateRows(),
        poll.lag());
  }

  private Path sourceFile(int reader) {
    return folder.resolve(reader == 0 ? "source" : "source-" + reader);
  }

  private Path laneFile(String stage, int lane, String state) {
    return folder.resolve("lanes").resolve(stage).resolve(lane + "." + state);
  }

  private Path pollFile(int number) {
    return folder.resolve("polls").resolve(Integer.toString(number));
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(requireNonNull(file.getParent()));
    Files.write(file, bytes);
  }

  private Optional<byte[]> read(Path file) {
    try {
      return Optional.of(Files.readAllBytes(file));
    } catch (NoSuchFileException absent) {
      if (!Files.isDirectory(folder)) {
        throw new InputException(
            "a worker cannot find " + folder + ", which holds the job's earlier state");
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class Replaying implements Poller {
    private final Poller rest;
    private final List<String> ids;
    private int next;
    private boolean replaying;

    Replaying(int next, List<String> ids, Poller rest) {
      this.ids = ids;
      this.next = next;
      this.rest = rest;
      replaying = Files.exists(pollFile(next));
    }

    @Override
    public Poll next() throws IOException {
      if (!replaying) {
        return rest.next();
      }
      Poll poll = poll(next++, ids);
      replaying = Files.exists(pollFile(next));
      return poll;
    }

    @Override
    public long activity() {
      return rest.activity();
    }

    @Override
    public boolean hasEnded() {
      return !replaying && rest.hasEnded();
    }

    @Override
    public byte[] save() {
      return replaying
          ? ByteBuffer.allocate(1 + Integer.BYTES).put((byte) REPLAYING).putInt(next).array()
          : rest.save();
    }

    @Override
    public void close() throws IOException {
      rest.close();
    }
  }
}
