package dev.wearline.cli;

import static java.util.Objects.requireNonNull;

import dev.wearline.replay.convert.Conversion;
import dev.wearline.results.OwnedFiles;
import dev.wearline.results.RunSummary;
import dev.wearline.run.Conclusion;
import dev.wearline.run.ProgressTicker;
import dev.wearline.run.Uptime;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.decode.ReadOptions;
import dev.wearline.transforms.files.FilePlan;
import dev.wearline.transforms.job.Choices;
import dev.wearline.transforms.job.InputOptions;
import dev.wearline.transforms.job.RejectLimit;
import dev.wearline.transforms.job.RoleOptions;
import dev.wearline.transforms.sink.TableFolder;
import dev.wearline.transforms.sink.TableFormat;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Counts;
import dev.wearline.transforms.table.Rejects;
import dev.wearline.transforms.table.RowBlock;
import dev.wearline.transforms.table.RowBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline convert}, which needs no engine. */
@Command(
    name = "convert",
    description = "Turns any input into Parquet, with only the columns you name.",
    footer = {
      "  wearline convert --input=testdata/disks --output=out/parquet --format=parquet \\",
      "      --columns=date,serial_number,model,failure,s9_power_on_hours"
    })
final class ConvertCommand implements Callable<Integer> {

  @Spec private @Nullable CommandSpec spec;
  @Mixin private final InputOptions input = new InputOptions();
  @Mixin private final RoleOptions roles = new RoleOptions();
  @Mixin private final RejectLimit limit = new RejectLimit();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "PATH",
      description = "A folder for a file per input, or one file that ends in .parquet.")
  private String output = "";

  @Option(names = "--format", paramLabel = "parquet", description = "Default: parquet.")
  private String format = "parquet";

  @Option(names = "--columns", split = ",", paramLabel = "COLUMN", description = "Default: all.")
  private List<String> columns = List.of();

  @Option(
      names = "--overwrite",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Replace what was converted there before.")
  private boolean overwrite;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Choices.pick("format", format, Map.of("parquet", format));
    limit.check();
    ReadOptions options = roles.addTo(input.readOptions());
    // Every column is kept, so none is chosen or passed over as a measure.
    FilePlan plan =
        FilePlan.of(
            input.inputs, options.measures().isPresent() ? options : options.withoutMeasures());
    terminal.notes(terminal.notesOn(plan.idleOptions()));
    terminal.notes(plan.notes());
    Conversion conversion = new Conversion(plan, columns.stream().map(String::strip).toList());

    terminal.notes(conversion.notes());
    // The underscores keep the rejects and the summary from being read as input.
    boolean single = output.endsWith(".parquet");
    String name = Location.of(output).name();
    String prefix = single ? "_" + name + "." : "_";
    List<String> files = single ? List.of(name) : conversion.fileNames();
    String rejectsFile = prefix + "rejects.csv";
    Location folder = single ? Location.of(output).parent() : Location.of(output);
    try (OwnedFiles owned =
        OwnedFiles.claim(
            folder,
            prefix + "summary.json",
            Stream.concat(files.stream(), Stream.of(rejectsFile)).toList(),
            overwrite,
            plan.files())) {
      Counts counts = new Counts();
      List<RowBlock> blocks = new ArrayList<>();
      RowBuffer rejects = new RowBuffer(counts, blocks::add);
      owned.open();
      List<Location> places = files.stream().map(owned.staging()::child).toList();
      try (ProgressTicker unused = new ProgressTicker(terminal)) {
        conversion.write(number -> places.get(single ? 0 : number), rejects);
      }
      rejects.flush();
      new TableFolder(owned.staging(), TableFormat.CSV, 0, List.of(Rejects.TABLE))
          .write(blocks::forEach);
      owned.staging().child("rejects.csv").moveTo(owned.staging().child(rejectsFile));

      RunSummary summary =
          new RunSummary(
              Wearline.version(),
              "convert",
              "none",
              plan.roles().layout().label(),
              Map.of(),
              counts,
              List.of(),
              Stream.concat(plan.notes().stream(), conversion.notes().stream()).toList(),
              Uptime.seconds(),
              true);
      owned.commit(summary.toJson(List.of(Rejects.TABLE)));
      return Wearline.status(
          Conclusion.show(
              summary,
              blocks.stream().flatMap(block -> block.rows().stream()).limit(3).toList(),
              List.of(output),
              limit,
              terminal));
    }
  }
}
