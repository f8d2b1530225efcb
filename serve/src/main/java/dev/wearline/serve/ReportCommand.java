package dev.wearline.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wearline.cli.Subcommand;
import dev.wearline.serve.alerts.Acknowledgements;
import dev.wearline.serve.page.Page;
import dev.wearline.serve.results.ResultPlaces;
import dev.wearline.serve.webhook.Delivery;
import dev.wearline.terminal.Terminal;
import dev.wearline.transforms.input.InputException;
import dev.wearline.transforms.storage.Location;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code wearline report}. */
@Command(
    name = "report",
    description = "Turns results into one HTML file that opens offline.",
    footer = {
      "  wearline report --input=out/life --output=life.html",
      "  wearline report --input=out --models=models --output=fleet.html"
    })
public final class ReportCommand implements Subcommand {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private final SourceOptions sources = new SourceOptions();

  @Option(
      names = "--input",
      required = true,
      paramLabel = "RESULTS",
      description = "A run's folder, a folder of runs, or kafka://HOST:PORT/PREFIX; repeatable.")
  private List<String> inputs = List.of();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE.html",
      description = "An earlier report there is replaced.")
  private String output = "";

  @Option(
      names = "--overwrite",
      arity = "0..1",
      paramLabel = "BOOL",
      description = "Also replace an HTML file that is no report.")
  private boolean overwrite;

  @Override
  public Integer call() throws IOException {
    Terminal terminal = new Terminal(requireNonNull(spec).commandLine());
    Location file = Location.of(output);
    boolean mayReplace = overwrite && file.name().endsWith(".html");
    if (file.isFolder() || (file.exists() && !mayReplace && !Page.isReport(file))) {
      throw new IllegalArgumentException(
          "output " + output + " exists and is not a report; name another file");
    }
    file.parent().requireWritable("the report's folder");
    ResultPlaces places = sources.places(inputs);
    places.requireResults();
    sources.noteIdle(inputs, terminal);
    try (Dashboard dashboard =
        new Dashboard(
            places,
            new Acknowledgements(sources.state(inputs)),
            sources.modelFolder(line -> {}),
            () -> Delivery.NONE)) {
      List<String> problems = dashboard.refresh();
      if (!problems.isEmpty() || dashboard.runCount() == 0) {
        throw new InputException(
            problems.isEmpty()
                ? "there are no results in " + String.join(", ", inputs)
                : problems.get(0));
      }
      file.replaceWith(Page.report(Json.text(dashboard.view())).getBytes(UTF_8));
    }
    terminal.say("The report is " + file);
    return 0;
  }
}
