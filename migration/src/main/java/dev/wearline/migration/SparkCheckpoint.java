package dev.wearline.migration;

import static java.util.Objects.requireNonNull;

import dev.wearline.graph.InitialState;
import dev.wearline.transforms.reading.SourceElement;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.stream.Poll;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jpountz.lz4.LZ4BlockInputStream;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.util.CoderUtils;

/**
 * Reads a checkpoint that Beam 2.77 made on Spark 3.5.
 *
 * <p>Spark saves the source after every micro-batch, with the polls that it gave, but the stages
 * only after every tenth. So the state is that of the stages at one time, the polls since then, and
 * the source after the last of those. No row has to be read from the topic again.
 */
final class SparkCheckpoint {
  private static final Pattern FILE_NAME = Pattern.compile("checkpoint-(\\d+)(\\.bk)?");

  /** Before each element stand its timestamp, its one global window and its pane. */
  private static final int WINDOW_BYTES = 13;

  private final Location folder;
  private final JavaObject checkpoint;

  /** The ids of the analyses in it. */
  private final List<String> ids;

  /** For each stage, the folders of its saved state by their times. */
  private final Map<String, NavigableMap<Long, Location>> stages = new TreeMap<>();

  private NavigableMap<Long, Location> source = new TreeMap<>();

  private SparkCheckpoint(Location folder, Location file, List<String> ids) throws IOException {
    this.ids = ids;
    this.folder = folder;
    try (InputStream in = new LZ4BlockInputStream(new BufferedInputStream(file.open(0)), false)) {
      checkpoint = new JavaStream(in).readObject();
    }
    for (JavaObject stream : checkpoint.reachable("InternalMapWithStateDStream")) {
      JavaObject function =
          stream.at("mappingFunction", "capturedArgs").itemsOf(JavaObject.class).get(0);
      if (function.fields.containsKey("doFn")) {
        stages.put(keyOf(function.at("doFn")), savedOf(stream));
      } else {
        source = savedOf(stream);
      }
    }
  }

  /**
   * Copies the latest checkpoint, if there is one. As in Spark, one that was cut off is passed
   * over.
   */
  static void copy(Location folder, InitialState target, List<String> ids) throws IOException {
    IOException first = null;
    for (Location file : newestFirst(folder)) {
      SparkCheckpoint found;
      try {
        found = new SparkCheckpoint(folder, file, ids);
      } catch (IOException unreadable) {
        first = first == null ? unreadable : first;
        continue;
      }
      found.copyTo(target);
      return;
    }
    if (first != null) {
      throw first;
    }
  }

  /** Format 1 holds the stage itself, and format 2 a recipe for it. */
  private String keyOf(JavaObject step) throws IOException {
    if (!step.fields.containsKey("recipe")) {
      return step.at("stage").get("name", String.class);
    }
    JavaObject recipe = step.at("recipe");
    return InitialState.keyOf(
        ids.get(recipe.get("analysis", Long.class).intValue()), recipe.get("name", String.class));
  }

  private void copyTo(InitialState target) throws IOException {
    long start = millis(checkpoint.at("graph", "zeroTime"));
    long step = millis(checkpoint.at("graph", "batchDuration"));
    // The rows of a batch that was still pending may not all have been written.
    long pending = Long.MAX_VALUE;
    for (JavaObject time : checkpoint.at("pendingTimes").itemsOf(JavaObject.class)) {
      pending = Math.min(pending, millis(time));
    }
    long stagesAt =
        source.headMap(pending, false).descendingKeySet().stream()
            .filter(time -> stages.values().stream().allMatch(saved -> saved.containsKey(time)))
            .findFirst()
            .orElse(start);
    if (stagesAt > start) {
      for (Map.Entry<String, NavigableMap<Long, Location>> stage : stages.entrySet()) {
        copyStage(stage.getKey(), requireNonNull(stage.getValue().get(stagesAt)), target);
      }
    }
    int polls = 0;
    for (long time = stagesAt + step; !source.isEmpty() && time <= source.lastKey(); time += step) {
      Location saved = source.get(time);
      if (saved == null) {
        throw new IOException("it lacks a micro-batch that came after the state was last saved");
      }
      for (byte[] poll : pollsIn(saved)) {
        target.putPoll(polls++, readPoll(poll), ids);
      }
    }
    if (!source.isEmpty()) {
      for (Map.Entry<Integer, JavaObject> reader :
          statesIn(source.lastEntry().getValue()).entrySet()) {
        byte[] bytes = reader.getValue().get("_1", byte[].class);
        if (bytes.length > 0) {
          target.putSource(reader.getKey(), withoutLength(bytes));
        }
      }
    }
  }

  private static void copyStage(String stage, Location saved, InitialState target)
      throws IOException {
    for (Map.Entry<Integer, JavaObject> lane : statesIn(saved).entrySet()) {
      // The states are in a table by window and name, and there is only the global window.
      for (JavaObject byName :
          lane.getValue().at("state", "backingMap").itemsOf(JavaObject.class)) {
        List<String> names = byName.itemsOf(String.class);
        List<byte[]> values = byName.itemsOf(byte[].class);
        for (int i = 0; i < names.size(); i++) {
          target.putLane(stage, lane.getKey(), names.get(i), withoutLength(values.get(i)));
        }
      }
    }
  }

  /**
   * By lane, or for the source by reader. A map of states lists its changes before its older
   * entries.
   */
  private static Map<Integer, JavaObject> statesIn(Location saved) throws IOException {
    Map<Integer, JavaObject> states = new TreeMap<>();
    for (JavaObject record : recordsIn(saved)) {
      List<JavaObject> items = record.at("stateMap").itemsOf(JavaObject.class);
      for (int i = 0; i + 1 < items.size(); i += 2) {
        int key =
            items.get(i).fields.get("value") instanceof byte[] lane
                ? CoderUtils.decodeFromByteArray(VarIntCoder.of(), lane)
                : items.get(i).get("splitId", Long.class).intValue();
        JavaObject value = items.get(i + 1);
        states.putIfAbsent(key, value.className.endsWith("$StateInfo") ? value.at("data") : value);
      }
    }
    return states;
  }

  private static List<byte[]> pollsIn(Location saved) throws IOException {
    List<byte[]> polls = new ArrayList<>();
    for (JavaObject record : recordsIn(saved)) {
      for (JavaObject read : record.at("mappedData", "array").itemsOf(JavaObject.class)) {
        polls.addAll(read.at("_1").itemsOf(byte[].class));
      }
    }
    return polls;
  }

  /** Its rows were counted in the engine's metrics when it was first read. */
  private static Poll readPoll(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    in.skipNBytes(WINDOW_BYTES);
    List<SourceElement> elements = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      elements.add(SourceElement.CODER.decode(in));
    }
    return new Poll(elements, 0, 0, 0);
  }

  private static List<JavaObject> recordsIn(Location saved) throws IOException {
    List<JavaObject> records = new ArrayList<>();
    for (Location part : saved.list()) {
      if (part.name().startsWith("part-")) {
        try (InputStream in = new BufferedInputStream(part.open(0))) {
          records.addAll(new JavaStream(in).readAll());
        }
      }
    }
    return records;
  }

  /** The paths are absolute, but the folder may have been moved since. */
  private NavigableMap<Long, Location> savedOf(JavaObject stream) throws IOException {
    JavaObject data = stream.at("checkpointData", "data");
    List<JavaObject> times = data.itemsOf(JavaObject.class);
    List<String> paths = data.itemsOf(String.class);
    NavigableMap<Long, Location> saved = new TreeMap<>();
    for (int i = 0; i < times.size(); i++) {
      saved.put(
          millis(times.get(i)),
          folder.child(paths.get(i).replaceFirst(".*/([^/]+/rdd-\\d+)$", "$1")));
    }
    return saved;
  }

  /** A file with the ending .bk is the earlier of two for one time. */
  private static List<Location> newestFirst(Location folder) throws IOException {
    NavigableMap<Long, Location> byAge = new TreeMap<>();
    for (Location file : folder.entries()) {
      Matcher name = FILE_NAME.matcher(file.name());
      if (name.matches()) {
        byAge.put(2 * Long.parseLong(name.group(1)) + (name.group(2) == null ? 1 : 0), file);
      }
    }
    return List.copyOf(byAge.descendingMap().values());
  }

  /** Spark's times and durations each have this one field. */
  private static long millis(JavaObject time) throws IOException {
    return time.get(time.className.replace('.', '$') + "$$millis", Long.class);
  }

  private static byte[] withoutLength(byte[] encoded) throws IOException {
    return ByteArrayCoder.of().decode(new ByteArrayInputStream(encoded));
  }
}
