package dev.wearline.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.graph.InitialState;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.OperatorState;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.state.KeyGroupsStateHandle;
import org.apache.flink.runtime.state.KeyedBackendSerializationProxy;
import org.apache.flink.runtime.state.KeyedStateHandle;
import org.apache.flink.runtime.state.OperatorStateHandle;
import org.apache.flink.runtime.state.SnappyStreamCompressionDecorator;
import org.apache.flink.runtime.state.UncompressedStreamCompressionDecorator;
import org.apache.flink.runtime.state.metainfo.StateMetaInfoSnapshot;

/**
 * Reads a checkpoint that Beam 2.77 made on Flink 1.20, with the state on the heap. Flink's
 * checkpoints are aligned, so no element is on its way between the steps.
 */
final class FlinkCheckpoint {
  /** The stage of each stateful step. A checkpoint knows a step only by the hash of its name. */
  private static final Map<String, String> STAGES_BY_STEP =
      Map.of(
          "FollowAssets", "stats-assets",
          "MergeWindows", "stats-windows",
          "FollowLives", "life-lives",
          "Refit", "life-fits",
          "Forecast", "life-forecasts",
          "Rank", "life-fleet",
          "Detect", "anomaly-flags",
          "Measure", "anomaly-metrics",
          "Score", "predictions");

  private static final Set<String> STATES_OF_A_LANE = Set.of("inbox", "lane");
  private static final String STATE_OF_THE_SOURCE = "SourceReaderState";
  private static final String METADATA = "_metadata";

  /** Before a split stand the length of its entry, its version and its own length. */
  private static final int SPLIT_HEADER_BYTES = 3 * Integer.BYTES;

  private FlinkCheckpoint() {}

  /**
   * Copies the latest checkpoint, if there is one and the job had not yet read all of its input.
   */
  static void copy(Path folder, InitialState target) throws IOException {
    Optional<Path> latest = latest(folder);
    if (latest.isEmpty()) {
      return;
    }
    Collection<OperatorState> steps;
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(latest.get().resolve(METADATA))))) {
      steps =
          Checkpoints.loadCheckpointMetadata(
                  in, FlinkCheckpoint.class.getClassLoader(), latest.get().toString())
              .getOperatorStates();
    }
    // A worker that got no split of the source finishes at once, so only a whole step counts.
    if (steps.stream().anyMatch(OperatorState::isFullyFinished)) {
      return;
    }
    for (OperatorState step : steps) {
      for (OperatorSubtaskState worker : step.getStates()) {
        for (KeyedStateHandle lanes : worker.getManagedKeyedState()) {
          copyLanes(stageOf(step.getOperatorID()), lanes, target);
        }
        for (OperatorStateHandle lists : worker.getManagedOperatorState()) {
          copySource(lists, target);
        }
      }
    }
  }

  /** Each key group lists its states, and each state its entries as a window, a key and a value. */
  private static void copyLanes(String stage, KeyedStateHandle handle, InitialState target)
      throws IOException {
    if (!(handle instanceof KeyGroupsStateHandle groups)) {
      throw new IOException("it was made with another state backend than the usual one");
    }
    try (FSDataInputStream file = groups.openInputStream()) {
      DataInputViewStreamWrapper in = new DataInputViewStreamWrapper(file);
      KeyedBackendSerializationProxy<?> header =
          new KeyedBackendSerializationProxy<>(FlinkCheckpoint.class.getClassLoader());
      byte[] beforeGroups =
          file.readNBytes(Math.toIntExact(groups.getGroupRangeOffsets().iterator().next().f1));
      header.read(new DataInputDeserializer(SkippedSerializer.putInto(beforeGroups)));
      List<StateMetaInfoSnapshot> states = header.getStateMetaInfoSnapshots();
      for (Tuple2<Integer, Long> group : groups.getGroupRangeOffsets()) {
        file.seek(group.f1);
        in.readInt();
        try (InputStream content =
            (header.isUsingKeyGroupCompression()
                    ? SnappyStreamCompressionDecorator.INSTANCE
                    : UncompressedStreamCompressionDecorator.INSTANCE)
                .decorateWithCompression(file)) {
          copyGroup(stage, states, new DataInputViewStreamWrapper(content), target);
        }
      }
    }
  }

  private static void copyGroup(
      String stage,
      List<StateMetaInfoSnapshot> states,
      DataInputViewStreamWrapper in,
      InitialState target)
      throws IOException {
    for (int i = 0; i < states.size(); i++) {
      StateMetaInfoSnapshot state = states.get(in.readShort());
      for (int left = in.readInt(); left > 0; left--) {
        if (!STATES_OF_A_LANE.contains(state.getName())) {
          throw new IOException("it holds the unknown state " + state.getName());
        }
        requireNonNull(
                state.getTypeSerializerSnapshot(
                    StateMetaInfoSnapshot.CommonSerializerKeys.NAMESPACE_SERIALIZER))
            .restoreSerializer()
            .deserialize(in);
        int lane = CoderUtils.decodeFromByteArray(VarIntCoder.of(), ByteArrayCoder.of().decode(in));
        target.putLane(stage, lane, state.getName(), ByteArrayCoder.of().decode(in));
      }
    }
  }

  /** The source's one entry is its split as Java serialized it, with its state in a field. */
  private static void copySource(OperatorStateHandle lists, InitialState target)
      throws IOException {
    for (Map.Entry<String, OperatorStateHandle.StateMetaInfo> list :
        lists.getStateNameToPartitionOffsets().entrySet()) {
      for (long offset : list.getValue().getOffsets()) {
        if (!list.getKey().equals(STATE_OF_THE_SOURCE)) {
          throw new IOException("it holds the unknown state " + list.getKey());
        }
        try (FSDataInputStream in = lists.openInputStream()) {
          in.seek(offset + SPLIT_HEADER_BYTES);
          byte[] state = new JavaStream(in).readObject().get("splitState", byte[].class);
          target.putSource(0, ByteArrayCoder.of().decode(new ByteArrayInputStream(state)));
        }
      }
    }
  }

  private static String stageOf(OperatorID step) throws IOException {
    return STAGES_BY_STEP.keySet().stream()
        .filter(name -> idOf("Analyze/" + name + "/Fold").equals(step))
        .findFirst()
        .map(STAGES_BY_STEP::get)
        .orElseThrow(() -> new IOException("it holds the state of an unknown step"));
  }

  /** Flink's id of a step is the MurmurHash3 of its name, with the low bytes first. */
  private static OperatorID idOf(String step) {
    long[] hash = MurmurHash3.hash128x64(step.getBytes(UTF_8));
    return new OperatorID(
        ByteBuffer.allocate(2 * Long.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(hash[0])
            .putLong(hash[1])
            .array());
  }

  /** Each start of the job has a folder, and the checkpoints' numbers rise through all of them. */
  private static Optional<Path> latest(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return Optional.empty();
    }
    try (Stream<Path> found =
        Files.find(folder, 2, (path, attributes) -> Files.exists(path.resolve(METADATA)))) {
      return found.max(
          Comparator.comparingLong(
              path -> Long.parseLong(path.toString().replaceFirst(".*-", ""))));
    }
  }
}
