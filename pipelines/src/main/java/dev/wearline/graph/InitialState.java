package dev.wearline.graph;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poll;
import dev.wearline.transforms.stream.Poller;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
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
public record InitialState(Location folder) {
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
      sourceFile(0).delete();
      int own =
          (int)
              IntStream.iterate(0, number -> pollFile(number).exists(), number -> number + 1)
                  .count();
      for (int next = nextPollOf(first.orElse(null)); earlier.pollFile(next).exists(); next++) {
        write(pollFile(own++), earlier.pollFile(next).readAll());
      }
    }
    for (Location entry : earlier.folder.entries()) {
      if (!entry.name().equals("polls")) {
        copyMissing(entry, folder.child(entry.name()));
      }
    }
  }

  private static void copyMissing(Location from, Location to) throws IOException {
    if (from.isFolder()) {
      for (Location entry : from.list()) {
        copyMissing(entry, to.child(entry.name()));
      }
    } else if (!to.exists()) {
      write(to, from.readAll());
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
    Unpacker in = new Unpacker(pollFile(number).readAll());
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

  private Location sourceFile(int reader) {
    return folder.child(reader == 0 ? "source" : "source-" + reader);
  }

  private Location laneFile(String stage, int lane, String state) {
    return folder.child("lanes").child(stage).child(lane + "." + state);
  }

  private Location pollFile(int number) {
    return folder.child("polls").child(Integer.toString(number));
  }

  private static void write(Location file, byte[] bytes) throws IOException {
    try (OutputStream out = file.create()) {
      out.write(bytes);
    }
  }

  private Optional<byte[]> read(Location file) {
    try {
      return Optional.of(file.readAll());
    } catch (NoSuchFileException absent) {
      if (!folder.isFolder()) {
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
      replaying = pollFile(next).exists();
    }

    @Override
    public Poll next() throws IOException {
      if (!replaying) {
        return rest.next();
      }
      Poll poll = poll(next++, ids);
      replaying = pollFile(next).exists();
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
