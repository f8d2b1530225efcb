package dev.wearline.results;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.JobSpec;
import dev.wearline.transforms.job.Registry;
import dev.wearline.transforms.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The folder that makes a live run resumable: the job's spec, and the engine's checkpoints of it.
 */
public final class CheckpointFolder implements Closeable {
  /** The engine's own checkpoints. */
  public static final String ENGINE = "engine";

  /** What workers report to the driver, in a folder for each analysis. */
  public static final String STATUS = "status";

  /** The state that was taken from a checkpoint of an older format, or with other steps. */
  public static final String INITIAL_STATE = "initial-state";

  private static final String BUCKETS = "buckets";
  private static final int FORMAT = 2;
  private static final String JOB = "job.json";

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Location folder;
  private final Closeable lock;
  private @Nullable Saved saved;

  /**
   * The content of {@code job.json}. The source's plan is in base 64. A migrated job has no shape
   * until it has begun again.
   */
  record Saved(int format, JobSpec spec, String plan, @Nullable JobShape shape, boolean finished) {}

  /**
   * Refuses a folder that is in use, holds something else, or was made with another spec.
   *
   * @param changeFrom says how the job's spec differs from a saved spec, if the state does not
   *     allow it
   * @param status receives a line if the folder is migrated
   */
  public CheckpointFolder(
      Location folder, Function<JobSpec, Optional<String>> changeFrom, Consumer<String> status)
      throws IOException {
    this.folder = folder;
    if (folder.child(JOB).exists()) {
      saved = read(changeFrom);
    } else if (folder.exists()
        && !(folder.isFolder()
            && folder.list().stream()
                .allMatch(entry -> entry.name().matches(FolderLock.NAME + "|\\..*")))) {
      throw refusal("holds something that is not a checkpoint of Wearline; name a new folder");
    }
    try {
      folder.createFolder();
      lock =
          FolderLock.take(folder)
              .orElseThrow(() -> refusal("is in use by another run; stop that first"));
    } catch (IOException e) {
      throw refusal("cannot be written: " + InputException.describe(e));
    }
    if (saved != null && saved.format() != FORMAT && !saved.finished()) {
      status.accept(migrate(saved));
    }
  }

  public Location location() {
    return folder;
  }

  /** The source's plan of the run to resume, if there is one. */
  public Optional<byte[]> savedPlan() {
    return Optional.ofNullable(saved).map(job -> Base64.getDecoder().decode(job.plan()));
  }

  /** The spec of the run to resume, if there is one. */
  public Optional<JobSpec> savedSpec() {
    return Optional.ofNullable(saved).map(Saved::spec);
  }

  /** The shape of the run to resume, if it has one. */
  public Optional<JobShape> savedShape() {
    return Optional.ofNullable(saved).map(Saved::shape);
  }

  public Location engineFolder(JobShape shape) {
    return folder.child(shape.folder(ENGINE));
  }

  public Optional<Location> initialState(JobShape shape) {
    return Optional.of(folder.child(shape.folder(INITIAL_STATE))).filter(Location::isFolder);
  }

  /** Buckets are appended to and read in small pieces, so only a local folder has them. */
  public Optional<Path> buckets() {
    return folder.child(BUCKETS).local();
  }

  /** The refusal of a change that the saved state does not allow. */
  public IllegalArgumentException otherSettings(String change) {
    return refusal(
        "was made with other settings: "
            + change
            + ".\nRepeat those settings, or name a new folder.");
  }

  public boolean isFinished() {
    return saved != null && saved.finished();
  }

  /**
   * Records the job that is about to start. If that fails or the process dies, the folder is still
   * that of the earlier job.
   *
   * @param spec the options on which the state depends
   * @param before the shape of the run to resume
   */
  public void begin(JobSpec spec, byte[] plan, JobShape before, JobShape shape) throws IOException {
    if (shape.generation() > before.generation()) {
      transferState(before, shape);
    }
    write(
        new Saved(
            FORMAT,
            spec,
            saved == null ? Base64.getEncoder().encodeToString(plan) : saved.plan(),
            shape,
            false));
    removeLeftovers(shape);
  }

  public void finish() throws IOException {
    write(new Saved(FORMAT, requireNonNull(saved).spec(), saved.plan(), saved.shape(), true));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private Saved read(Function<JobSpec, Optional<String>> changeFrom) {
    Saved found;
    try {
      JsonNode json = JSON.readTree(folder.child(JOB).readAll());
      int format = json.path("format").asInt();
      found =
          format == FORMAT
              ? JSON.treeToValue(json, Saved.class)
              : new Saved(
                  format,
                  migrationOf(format).specOf(json),
                  json.path("plan").asText(),
                  null,
                  json.path("finished").asBoolean());
    } catch (IOException e) {
      throw refusal("has a " + JOB + " that this release cannot read; name a new folder");
    }
    Optional<String> change = changeFrom.apply(found.spec());
    if (change.isPresent()) {
      throw otherSettings(change.get());
    }
    return found;
  }

  private String migrate(Saved older) throws IOException {
    String said;
    try {
      said =
          migrationOf(older.format())
              .migrate(
                  folder
                      .local()
                      .orElseThrow(() -> new IOException("run it once from a local folder first")),
                  older.spec());
    } catch (IOException e) {
      lock.close();
      throw refusal(
          "is in format "
              + older.format()
              + " and cannot be migrated: "
              + InputException.describe(e));
    }
    write(new Saved(FORMAT, older.spec(), older.plan(), null, false));
    return said;
  }

  private void transferState(JobShape before, JobShape shape) throws IOException {
    Location target = folder.child(shape.folder(INITIAL_STATE));
    target.delete();
    target.createFolder();
    try {
      Registry.load(StateTransfer.class)
          .get(0)
          .copy(
              engineFolder(before),
              initialState(before),
              List.copyOf(before.ids().values()),
              target);
    } catch (IOException e) {
      throw refusal(
          "cannot be carried over to other analyses or servers: " + InputException.describe(e));
    }
  }

  /** Removes the folders of other generations, and those of dropped analyses. */
  private void removeLeftovers(JobShape shape) throws IOException {
    for (String kind : List.of(ENGINE, INITIAL_STATE)) {
      removeFolders(
          folder, name -> name.matches(kind + "(-\\d+)?") && !name.equals(shape.folder(kind)));
    }
    for (String kind : List.of(STATUS, BUCKETS)) {
      removeFolders(folder.child(kind), name -> !shape.ids().containsValue(name));
    }
  }

  private static void removeFolders(Location parent, Predicate<String> named) throws IOException {
    for (Location entry : parent.entries()) {
      if (entry.isFolder() && named.test(entry.name())) {
        entry.delete();
      }
    }
  }

  private CheckpointMigration migrationOf(int format) {
    return Registry.load(CheckpointMigration.class).stream()
        .filter(migration -> migration.format() == format)
        .findFirst()
        .orElseThrow(
            () ->
                refusal(
                    "is in format " + format + ", but this release reads formats 1 to " + FORMAT));
  }

  private void write(Saved next) throws IOException {
    byte[] json = JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(next);
    folder.child(JOB).replaceWith(folder.child("." + JOB), out -> out.write(json));
    saved = next;
  }

  private IllegalArgumentException refusal(String why) {
    return new IllegalArgumentException("checkpointDir " + folder + " " + why);
  }
}
