package dev.wearline.transforms.reading;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.wearline.transforms.decode.Binding;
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
      List<List<String>> rows =
          IntStream.range(0, 30)
              .mapToObj(n -> row(random, n, 0.03))
              .filter(row -> decode(shared.decoder(), row).isPresent())
              .toList();
      List<ReadingBlock> blocks = new ArrayList<>();
      OpenBlocks open = new OpenBlocks(9, blocks::add);
      rows.forEach(row -> open.add(decode(shared.decoder(), row).orElseThrow()));
      open.drain();
      for (int i = 0; i < own.size(); i++) {
        RowDecoder decoder = own.get(i);
        List<Optional<Reading>> selected = new ArrayList<>();
        for (ReadingBlock block : blocks) {
          block
              .select(shared.selections().get(i))
              .cursor(UnaryOperator.identity())
              .forEachRemaining(reading -> selected.add(Optional.of(reading)));
        }
        assertThat(selected, is(rows.stream().map(row -> decode(decoder, row)).toList()));
        compared += rows.size();
      }
    }
    assertThat(compared, greaterThan(10_000));
  }
}
