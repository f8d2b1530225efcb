package dev.wearline.transforms.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.QualityWarnings;
import dev.wearline.transforms.job.RoleOptions;
import dev.wearline.transforms.reading.Reading;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Quality;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowBuffer;
import dev.wearline.transforms.time.Micros;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** What a file gives under a command's options, without a pipeline. */
record Read(FilePlan plan, List<Reading> readings, Counts counts, List<Row> rejects) {
  static ReadOptions options(String... arguments) {
    InputOptions input = new InputOptions();
    RoleOptions roles = new RoleOptions();
    new CommandLine(CommandSpec.create())
        .addMixin("input", input)
        .addMixin("roles", roles)
        .parseArgs(
            Stream.concat(Stream.of("--input=unused"), Stream.of(arguments))
                .toArray(String[]::new));
    return roles.addTo(input.readOptions());
  }

  /** The options are separated by spaces. */
  static Read of(Path folder, String text, String options) throws IOException {
    return of(folder, text.getBytes(UTF_8), options);
  }

  static Read of(Path folder, byte[] bytes, String options) throws IOException {
    Path file = Files.write(Files.createTempDirectory(folder, "in").resolve("f"), bytes);
    return of(
        FilePlan.of(
                List.of(file.toString()),
                options(options.isEmpty() ? new String[0] : options.split(" (?=--)")))
            .requireClear());
  }

  static Read of(FilePlan plan) throws IOException {
    Counts counts = new Counts();
    List<Row> rejects = new ArrayList<>();
    RowBuffer rows = new RowBuffer(counts, block -> rejects.addAll(block.rows()));
    List<Reading> readings = plan.rows().readAll(rows);
    rows.flush();
    readings.forEach(reading -> reading.count(Counts.ROWS_USED, counts::add));
    assertThat(
        "rows that are accounted for",
        counts.get(Counts.ROWS_USED)
            + counts.get(Counts.ROWS_FILTERED)
            + counts.get(Counts.ROWS_REJECTED),
        is(counts.get(Counts.ROWS_READ)));
    return new Read(plan, readings, counts, rejects);
  }

  static String refusal(Path folder, String text, String options) {
    return assertThrows(InputException.class, () -> of(folder, text, options)).getMessage();
  }

  /** Each reading as its asset and its measures. */
  List<String> values() {
    return readings.stream()
        .map(
            reading ->
                reading.asset()
                    + IntStream.range(0, reading.schema().measures().size())
                        .mapToObj(
                            i ->
                                " " + reading.schema().measures().get(i) + "=" + reading.measure(i))
                        .collect(Collectors.joining()))
        .toList();
  }

  List<String> times() {
    return readings.stream().map(reading -> Micros.toInstant(reading.time()).toString()).toList();
  }

  List<Boolean> failures() {
    return readings.stream().map(Reading::failed).toList();
  }

  List<String> quality() {
    return Quality.rows(counts).stream()
        .map(
            row ->
                Stream.of("column", "problem", "count", "position", "text")
                    .map(row::get)
                    .map(String::valueOf)
                    .collect(Collectors.joining("|")))
        .toList();
  }

  List<String> reasons() {
    return rejects.stream().map(row -> (String) row.get("reason")).toList();
  }

  String notes() {
    return String.join("\n", plan.notes())
        + "\n"
        + String.join("\n", QualityWarnings.of(counts).values());
  }
}
