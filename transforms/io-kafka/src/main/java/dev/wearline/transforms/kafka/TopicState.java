package dev.wearline.transforms.kafka;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.transforms.clock.Timekeeper;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.message.MessageDecoder;
import dev.wearline.transforms.order.Dispatcher;
import dev.wearline.transforms.reading.ReadingPacker;
import dev.wearline.transforms.table.Counts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one reader must remember. It is saved in the runner's checkpoints, between polls.
 *
 * <pre>
 * version, decoder, offsets, repeats, ended, partitions, and under each analysis's id:
 *   dispatcher, counts, timekeeper, progress, history's split and row, assets
 * </pre>
 *
 * <p>Version 1 is of a single topic and analysis, and has another order.
 */
final class TopicState {
  /** Also the version of a saved {@link TopicPlan}, since both hold a decoder. */
  static final int VERSION = 2;

  final int reader;
  final MessageDecoder decoder;
  final Repeats repeats = new Repeats();
  final List<OfAnalysis> analyses = new ArrayList<>();
  Partitions partitions = Partitions.NONE;
  long[] offsets = {};
  boolean ended;

  private final TopicSettings settings;

  /** The part that one analysis has to itself, since each may reject other rows. */
  final class OfAnalysis {
    final String id;
    final Timekeeper time;
    final ProgressMeter progress = new ProgressMeter();
    final Dispatcher dispatcher;
    final Counts counts;
    int historySplit;
    long historyRow;

    private byte @Nullable [] savedAssets;
    private List<Long> versionOfSavedAssets = List.of();

    /** Makes the next of the analyses. */
    private OfAnalysis(Dispatcher dispatcher, Counts counts) {
      id = settings.crew().analyses().get(analyses.size());
      time =
          new Timekeeper(
              settings.intakes().get(analyses.size()).rules(),
              dispatcher.lanes(),
              reader,
              settings.readers());
      this.dispatcher = dispatcher;
      this.counts = counts;
    }

    private void pack(Packer out) {
      dispatcher.pack(out);
      counts.pack(out);
      time.pack(out);
      progress.pack(out);
      if (savedAssets == null || !versionOfSavedAssets.equals(time.clock.versionOfAssets())) {
        Packer assets = new Packer().putByte(VERSION);
        time.clock.packAssets(assets);
        savedAssets =
            settings.crew().buckets().put(id + "/reader-" + reader, assets.toBytes(), savedAssets);
        versionOfSavedAssets = time.clock.versionOfAssets();
      }
      out.putLong(historySplit).putLong(historyRow).putBytes(savedAssets);
    }

    private void restore(Unpacker in) {
      time.restore(in, false);
      progress.restore(in);
      historySplit = in.getInt();
      historyRow = in.getLong();
      savedAssets = in.getBytes();
      Unpacker assets = new Unpacker(settings.crew().buckets().get(savedAssets));
      versionOf(assets);
      time.clock.restoreAssets(assets);
      versionOfSavedAssets = time.clock.versionOfAssets();
    }
  }

  private TopicState(TopicSettings settings, int reader, Unpacker packedDecoder, int version) {
    this.settings = settings;
    this.reader = reader;
    decoder =
        MessageDecoder.unpack(settings.topics().label(), settings.ways(), packedDecoder, version);
  }

  /** The settings have only this reader's partitions. */
  static TopicState start(TopicSettings settings, int reader, long now) {
    TopicState state = new TopicState(settings, reader, new Unpacker(settings.decoder()), VERSION);
    state.offsets = toArray(settings.starts());
    state.partitions = settings.partitions();
    settings.intakes().forEach(unused -> state.startAnalysis(now));
    return state;
  }

  /** Reads the version that starts a saved plan or state, and refuses a later one. */
  static int versionOf(Unpacker in) {
    int version = in.getByte();
    if (version < 1 || version > VERSION) {
      throw new InputException(
          "the checkpoint holds state of version "
              + version
              + ", but this release reads up to "
              + VERSION);
    }
    return version;
  }

  byte[] toBytes() {
    Packer out = new Packer().putByte(VERSION);
    decoder.pack(out);
    out.putAll(Arrays.stream(offsets).boxed().toList(), (offset, to) -> to.putLong(offset));
    repeats.pack(out);
    partitions.pack(out.putBoolean(ended));
    return out.putAll(
            analyses,
            (own, to) -> {
              Packer part = new Packer();
              own.pack(part);
              to.putString(own.id).putBytes(part.toBytes());
            })
        .toBytes();
  }

  /** An analysis that has no saved part starts at the saved offsets. */
  static TopicState restore(TopicSettings settings, int reader, byte[] saved, long now) {
    Unpacker in = new Unpacker(saved);
    int version = versionOf(in);
    TopicState state = new TopicState(settings, reader, in, version);
    if (version == 1) {
      state.restoreFormat1(in);
      return state;
    }
    state.offsets = toArray(in.getAll(Unpacker::getLong));
    state.repeats.restore(in);
    state.ended = in.getBoolean();
    state.partitions = Partitions.unpack(in);
    Map<String, Unpacker> parts = in.getNamed(from -> new Unpacker(from.getBytes()));
    for (String id : settings.crew().analyses()) {
      Unpacker part = parts.get(id);
      if (part == null) {
        state.startAnalysis(now);
      } else {
        state.addAnalysis(Dispatcher.unpack(part), Counts.unpack(part)).restore(part);
      }
    }
    return state;
  }

  private void restoreFormat1(Unpacker in) {
    OfAnalysis own = addAnalysis(Dispatcher.unpack(in), Counts.unpack(in));
    offsets = toArray(in.getAll(Unpacker::getLong));
    own.time.restore(in, true);
    repeats.restore(in);
    own.progress.restore(in);
    own.historySplit = in.getInt();
    own.historyRow = in.getLong();
    ended = in.getBoolean();
    partitions = Partitions.of(settings.topics().names().get(0), offsets.length);
  }

  private void startAnalysis(long now) {
    OfAnalysis own =
        addAnalysis(
            ReadingPacker.dispatcher(settings.lanes(), reader, settings.readers()), new Counts());
    own.time.clock.cover(offsets.length);
    own.progress.startAt(now);
  }

  private OfAnalysis addAnalysis(Dispatcher dispatcher, Counts counts) {
    OfAnalysis own = new OfAnalysis(dispatcher.inAStream(), counts);
    analyses.add(own);
    return own;
  }

  private static long[] toArray(List<Long> offsets) {
    return offsets.stream().mapToLong(Long::longValue).toArray();
  }
}
