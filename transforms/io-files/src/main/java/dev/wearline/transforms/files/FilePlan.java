package dev.wearline.transforms.files;

import dev.wearline.transforms.decode.DateOrder;
import dev.wearline.transforms.decode.InputRoles;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.formats.Content;
import dev.wearline.transforms.formats.InParallel;
import dev.wearline.transforms.formats.Part;
import dev.wearline.transforms.formats.TableFile;
import dev.wearline.transforms.formats.TableFiles;
import dev.wearline.transforms.input.FormatHints;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.IdleOptions;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/**
 * How some files will be read. Making a plan needs no engine, and refuses with an {@link
 * InputException} whatever can be seen to be wrong from the start of each file.
 */
public final class FilePlan {

  private final List<Split> splits;
  private final InputRoles roles;
  private final List<String> notes;
  private final List<BoundFile> bound;

  private FilePlan(
      List<Split> splits, InputRoles roles, List<String> notes, List<BoundFile> bound) {
    this.bound = bound;
    this.splits = splits;
    this.roles = roles;
    this.notes = notes.stream().distinct().toList();
  }

  /** Plans to read files, folders and globs, in the order of the files' paths. */
  public static FilePlan of(List<String> inputs, ReadOptions options) {
    return plan(inputs, options, false, Part.USUAL_BYTES);
  }

  /** Plans to read only earlier readings, as the start of a stream. */
  public static FilePlan ofHistory(List<String> inputs, ReadOptions options) {
    return plan(inputs, options, true, Part.USUAL_BYTES);
  }

  /** As {@link #ofHistory(List, ReadOptions)}, where relative paths start in the given folder. */
  @Internal
  public static FilePlan ofHistory(List<String> inputs, Path workingFolder, ReadOptions options) {
    return planEach(inputs, workingFolder, List.of(options), true, Part.USUAL_BYTES).get(0);
  }

  /** Adds earlier readings, which inform life fits and do not advance the clock. */
  public FilePlan withHistory(List<String> inputs, ReadOptions options) {
    FilePlan history = ofHistory(inputs, options);
    return new FilePlan(
        Stream.concat(history.splits.stream(), splits.stream()).toList(),
        roles.withHistory(history.roles),
        Stream.concat(history.notes.stream(), notes.stream()).toList(),
        Stream.concat(history.bound.stream(), bound.stream()).toList());
  }

  public InputRoles roles() {
    return roles;
  }

  /** What the user should know about how the files are read. */
  public List<String> notes() {
    return notes;
  }

  public List<Location> files() {
    return splits.stream()
        .flatMap(split -> split.file().content().file().stream())
        .distinct()
        .toList();
  }

  @Internal
  public PlannedRows rows() {
    return new PlannedRows(splits);
  }

  /**
   * Refuses what would give results that look right and are not: several tags as one series, or
   * unknown marks as no failures.
   */
  @Internal
  public FilePlan requireClear() {
    bound.stream()
        .map(BoundFile::mixedSeries)
        .filter(doubt -> !doubt.isEmpty())
        .findFirst()
        .ifPresent(
            doubt -> {
              throw new InputException(doubt);
            });
    if (bound.stream().anyMatch(BoundFile::marksInDoubt)) {
      MarkSurvey.requireUnderstood(rows());
    }
    return this;
  }

  /** The options of reading that have no effect on these files. */
  @Internal
  public IdleOptions idleOptions() {
    return idleOptions(false);
  }

  IdleOptions idleOptions(boolean zoneIsUsed) {
    return new IdleOptions()
        .addIf(
            splits.stream().noneMatch(split -> split.file().isDelimited()),
            "no file is delimited text",
            "delimiter")
        .addIf(
            splits.stream().noneMatch(split -> split.file().isWorkbook()),
            "no file is a workbook",
            "sheet")
        .and(IdleOptions.ofTimes(roles, zoneIsUsed));
  }

  List<Split> splits() {
    return splits;
  }

  static FilePlan plan(List<String> inputs, ReadOptions options, boolean history, long splitBytes) {
    return planEach(inputs, Path.of(""), List.of(options), history, splitBytes).get(0);
  }

  /**
   * A plan for each of several ways to decode the same files. The files are found, sampled and
   * split once, so the splits of all plans are the same parts in the same order.
   */
  static List<FilePlan> planEach(
      List<String> inputs,
      Path workingFolder,
      List<ReadOptions> ways,
      boolean history,
      long splitBytes) {
    List<String> notes = new ArrayList<>();
    FormatHints hints =
        ways.stream().map(ReadOptions::formatHints).reduce(FormatHints::and).orElseThrow();
    List<TableFile> files = TableFiles.openAll(inputs, workingFolder, hints, notes::add);
    List<List<BoundFile>> byFile =
        InParallel.map(
            files,
            file -> {
              Sample sample = Samples.of(file);
              return ways.stream().map(options -> BoundFile.of(file, sample, options)).toList();
            });
    List<List<BoundFile>> byWay =
        IntStream.range(0, ways.size())
            .mapToObj(
                way ->
                    withAgreedTimes(
                        byFile.stream().map(each -> each.get(way)).toList(), ways.get(way)))
            .toList();
    byWay.forEach(FilePlan::requireAlike);
    List<List<Part>> parts =
        InParallel.map(
            byWay.get(0),
            file ->
                Surveys.keepOddHoursWhole(
                    file.file(),
                    split(file.file(), splitBytes),
                    file.decoder().withDateOrder(dateOrder(file, byWay.get(0)))));
    TagSurvey tags =
        new TagSurvey(ways, byWay.stream().map(each -> each.get(0).decoder()).toList());
    return IntStream.range(0, ways.size())
        .mapToObj(way -> assemble(byWay.get(way), parts, ways.get(way), history, notes, tags))
        .toList();
  }

  /**
   * Seconds since a start pass through the range of Excel's dates, so one file that counts seconds
   * decides for all.
   */
  private static List<BoundFile> withAgreedTimes(List<BoundFile> files, ReadOptions options) {
    boolean differ =
        files.stream()
                .map(BoundFile::guessedTimeFormat)
                .filter(format -> !format.isEmpty())
                .distinct()
                .count()
            > 1;
    return files.stream()
        .map(
            file ->
                differ && file.guessedTimeFormat().equals("excel")
                    ? BoundFile.of(
                        file.file(),
                        Samples.of(file.file()),
                        options.withTimeFormat("epochSeconds"))
                    : file)
        .toList();
  }

  private static FilePlan assemble(
      List<BoundFile> files,
      List<List<Part>> parts,
      ReadOptions options,
      boolean history,
      List<String> notesOfAll,
      TagSurvey tags) {
    List<String> notes = new ArrayList<>(notesOfAll);
    files.forEach(file -> notes.addAll(file.notes()));
    InputRoles roles = files.stream().map(BoundFile::roles).reduce(InputRoles::and).orElseThrow();
    if (!roles.has(Role.ASSET)) {
      noteOnSharedNames(files).ifPresent(notes::add);
    }
    List<Split> splits = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      RowDecoder decoder = files.get(i).decoder().withDateOrder(dateOrder(files.get(i), files));
      for (Part part : parts.get(i)) {
        splits.add(
            new Split(
                files.get(i).file(),
                part,
                files.get(i).columns(),
                decoder,
                i,
                history,
                0,
                Set.of()));
      }
    }
    List<Split> timed = roles.has(Role.TIME) ? splits : Surveys.numberRows(splits, history);
    if (roles.has(Role.TAG)) {
      roles = tags.complete(roles, splits, options);
      tags.noteOnSpellings(options).ifPresent(notes::add);
    }
    return new FilePlan(
        options.runToFailure() ? Surveys.markFinalRows(timed) : timed, roles, notes, files);
  }

  /** Where a file's name is its asset, that may be meant, as with a folder for each month. */
  private static Optional<String> noteOnSharedNames(List<BoundFile> files) {
    Map<String, Content> byStem = new HashMap<>();
    for (BoundFile file : files) {
      Content own = file.file().content();
      Content other = byStem.putIfAbsent(own.stem(), own);
      if (other != null) {
        return Optional.of(
            "files of the same name count as one asset, as "
                + other.name()
                + " and "
                + own.name()
                + " do; if they are different machines, rename them or add a column for --asset");
      }
    }
    return Optional.empty();
  }

  private static void requireAlike(List<BoundFile> files) {
    BoundFile first = files.get(0);
    for (BoundFile file : files) {
      if (file.roles().layout() != first.roles().layout()) {
        throw new InputException(
            "%s has the %s layout, but %s the %s layout; name only files of one kind, as with a glob"
                .formatted(
                    first.name(),
                    first.roles().layout().label(),
                    file.name(),
                    file.roles().layout().label()));
      }
      for (Role role : List.of(Role.COHORT, Role.AGE, Role.FAILURE)) {
        if (file.roles().has(role) != first.roles().has(role)) {
          throw new InputException(
              "only one of %s and %s has a column for the %s; add it, or leave the role out with --%s="
                  .formatted(first.name(), file.name(), role.option(), role.option()));
        }
      }
    }
    first
        .unknownMeasures()
        .forEach(
            (name, refusal) -> {
              if (files.stream().allMatch(file -> file.unknownMeasures().containsKey(name))) {
                throw refusal;
              }
            });
  }

  /** A file's own dates decide; if none of them tells, the other files must agree. */
  private static DateOrder dateOrder(BoundFile file, List<BoundFile> all) {
    if (!file.datesInDoubt() || file.dateOrder() != DateOrder.UNKNOWN) {
      return file.dateOrder();
    }
    List<DateOrder> shown =
        all.stream()
            .map(BoundFile::dateOrder)
            .filter(order -> order != DateOrder.UNKNOWN)
            .distinct()
            .toList();
    if (shown.size() != 1) {
      throw DateOrder.doubt(file.name());
    }
    return shown.get(0);
  }

  private static List<Part> split(TableFile file, long bytes) {
    try {
      return file.split(bytes);
    } catch (IOException e) {
      throw new InputException(file.content().name(), e);
    }
  }
}
