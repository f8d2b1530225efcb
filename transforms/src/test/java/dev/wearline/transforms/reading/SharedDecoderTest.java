package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.decode.Binding;
import dev.wearline.transforms.decode.Condition;
import dev.wearline.transforms.decode.OddHours;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.decode.RowDecoder;
import dev.wearline.transforms.decode.Sample;
import dev.wearline.transforms.decode.SharedDecoder;
import dev.wearline.transforms.input.BadRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharedDecoderTest {
  private static final List<String> NAMES =
      List.of(
          "unit", "ts", "n", "make", "site", "hours", "broke", "broke_at", "odd", "a", "b", "c");
  private static final Map<Role, String> COLUMNS =
      Map.of(
          Role.ASSET,
          "unit",
          Role.TIME,
          "ts",
          Role.SEQUENCE,
          "n",
          Role.COHORT,
          "make",
          Role.GROUP,
          "site",
          Role.AGE,
          "hours",
          Role.LABEL,
          "odd");

  private static List<String> row(Random random, int number, double shareOfBadCells) {
    return Stream.of(
            "u" + random.nextInt(4),
            "2024-01-01T00:00:00Z",
            number,
            "m" + random.nextInt(2),
            "s" + random.nextInt(3),
            random.nextInt(3),
            random.nextInt(2),
            random.nextInt(3),
            random.nextBoolean() ? "" : random.nextInt(2),
            random.nextInt(9),
            random.nextDouble(),
            random.nextBoolean() ? "" : 7)
        .map(cell -> random.nextDouble() < shareOfBadCells ? "bad" : cell.toString())
        .toList();
  }

  /** A way to decode that now and then disagrees with the others. */
  private static RowDecoder anyDecoder(Random random, Sample sample, boolean byFailureAge) {
    ReadOptions options = ReadOptions.defaults();
    for (Map.Entry<Role, String> role : COLUMNS.entrySet()) {
      options = options.withColumn(role.getKey(), role.getValue());
    }
    options =
        byFailureAge == (random.nextInt(10) > 0)
            ? options.withColumn(Role.FAILURE_AGE, "broke_at")
            : options.withColumn(Role.FAILURE, "broke");
    options =
        switch (random.nextInt(30)) {
          case 0 -> options.withColumn(Role.COHORT, "site");
          case 1 -> options.withColumn(Role.SEQUENCE, "");
          case 2 -> options.withColumn(Role.AGE, "a");
          case 3 -> options.withDecimalMark(',');
          case 4 -> options.withTimeFormat("epochMillis");
          case 5, 6, 7, 8 -> options.withOff(Condition.parse("a<4"));
          default -> options;
        };
    List<String> measures = new ArrayList<>(List.of("a", "b", "c", "hours"));
    Collections.shuffle(measures, random);
    Set<Role> unused =
        Stream.of(Role.COHORT, Role.GROUP, Role.AGE, Role.FAILURE, Role.FAILURE_AGE, Role.LABEL)
            .filter(role -> random.nextInt(3) == 0)
            .collect(Collectors.toSet());
    return new Binding(
            sample,
            options.withMeasures(measures.subList(0, random.nextInt(5))).withoutRoles(unused))
        .decoder();
  }

  private static Optional<Reading> decode(RowDecoder decoder, List<String> row) {
    try {
      return Optional.of(decoder.decode(row::get, "", 0, new OddHours()).build());
    } catch (BadRow bad) {
      return Optional.empty();
    }
  }

  @Test
  void eachAnalysisGetsTheReadingsOfItsOwnDecoder() {
    Random random = new Random(14);
    int compared = 0;
    for (int trial = 0; trial < 400; trial++) {
      Sample sample = new Sample("pumps", NAMES, true, ',', List.of(row(random, 0, 0)));
      boolean byFailureAge = random.nextBoolean();
      List<RowDecoder> own =
          Stream.generate(() -> anyDecoder(random, sample, byFailureAge)).limit(3).toList();
      SharedDecoder shared = SharedDecoder.of(own).orElse(null);
      if (shared == null) {
        continue;
      }
      List<List<String>> rows = IntStream.range(0, 30).mapToObj(n -> row(random, n, 0.03)).toList();
      compared += assertSameReadings(shared, own, rows);
    }
    assertThat(compared, greaterThan(10_000));
  }

  /** Takes all tags or some, in any spelling, and may leave out roles that tags fill. */
  private static RowDecoder anyDecoderOfTags(Random random, Sample sample) {
    ReadOptions options =
        ReadOptions.defaults()
            .withColumn(Role.ASSET, "unit")
            .withColumn(Role.TIME, "ts")
            .withColumn(Role.TAG, "tag")
            .withColumn(Role.VALUE, "value")
            .withColumn(Role.AGE, random.nextInt(20) == 0 ? "flow" : "hours")
            .withColumn(Role.COHORT, "make")
            .withColumn(Role.FAILURE, "broke");
    if (random.nextInt(4) == 0) {
      options = options.withOff(Condition.parse("speed<1"));
    }
    if (random.nextBoolean()) {
      options =
          options.withMeasures(
              Stream.of("FLOW", "speed", "hours", "heat")
                  .filter(name -> random.nextBoolean())
                  .toList());
    }
    Set<Role> unused =
        Stream.of(Role.COHORT, Role.AGE, Role.FAILURE)
            .filter(role -> random.nextInt(3) == 0)
            .collect(Collectors.toSet());
    return new Binding(sample, options.withoutRoles(unused)).decoder();
  }

  @Test
  void eachAnalysisGetsItsOwnTagsOfLongForm() {
    Random random = new Random(23);
    List<String> tags = List.of("flow", "Flow", "speed", "heat", "hours", "make", "broke");
    int compared = 0;
    int withOff = 0;
    for (int trial = 0; trial < 300; trial++) {
      List<List<String>> rows =
          IntStream.range(0, 40)
              .mapToObj(
                  n ->
                      List.of(
                          "u" + random.nextInt(2),
                          "2024-01-0" + (1 + n / 10) + "T00:00:00Z",
                          tags.get(random.nextInt(tags.size())),
                          List.of("0", "1", "1", "", "bad").get(random.nextInt(5))))
              .toList();
      Sample sample = new Sample("tags", List.of("unit", "ts", "tag", "value"), true, ',', rows);
      List<RowDecoder> own =
          Stream.generate(() -> anyDecoderOfTags(random, sample)).limit(3).toList();
      SharedDecoder shared = SharedDecoder.of(own).orElse(null);
      if (shared != null) {
        compared += assertSameReadings(shared, own, rows);
        withOff += shared.selections().stream().anyMatch(Selection::off) ? 1 : 0;
      }
    }
    assertThat(compared, greaterThan(10_000));
    assertThat(withOff, greaterThan(50));
  }

  /** Returns how many rows it compared. A row that the shared decoder refuses is not shared. */
  private static int assertSameReadings(
      SharedDecoder shared, List<RowDecoder> own, List<List<String>> all) {
    List<List<String>> rows =
        all.stream().filter(row -> decode(shared.decoder(), row).isPresent()).toList();
    List<ReadingBlock> blocks = new ArrayList<>();
    OpenBlocks open = new OpenBlocks(9, blocks::add);
    rows.forEach(row -> open.add(decode(shared.decoder(), row).orElseThrow()));
    open.drain();
    for (int i = 0; i < own.size(); i++) {
      RowDecoder decoder = own.get(i);
      List<Reading> selected = new ArrayList<>();
      for (ReadingBlock block : blocks) {
        block
            .select(shared.selections().get(i))
            .cursor(UnaryOperator.identity())
            .forEachRemaining(selected::add);
      }
      List<Reading> expected =
          rows.stream().map(row -> decode(decoder, row).orElseThrow()).toList();
      assertThat(joined(selected), is(joined(expected)));
    }
    return own.size() * rows.size();
  }

  private static List<Reading> joined(List<Reading> rows) {
    List<Reading> readings = new ArrayList<>();
    Joiner joiner = new Joiner(readings::add);
    rows.forEach(joiner);
    joiner.flush();
    return readings;
  }
}
