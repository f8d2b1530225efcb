package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A plant's dense numbers: 100 pumps with 40 sensors each. */
record Pumps(long rows, Path folder) implements Fleet {
  @Override
  public String size() {
    return rows + " rows of pumps";
  }

  @Override
  public boolean has(Trial.Job job, Source source) {
    return job == Trial.Job.CONVERT
        ? source == Source.CSV
        : job == Trial.Job.STATS && !source.isTopic();
  }

  @Override
  public String input(Source source) throws IOException {
    String form = source.name().toLowerCase(Locale.ROOT);
    boolean isCsv = source != Source.PARQUET && source != Source.JSONL;
    Path file = folder.resolve("pumps-" + rows + "-" + form + "." + (isCsv ? "csv" : form));
    Path made = Path.of(file + ".made");
    if (!Files.exists(made)) {
      if (source == Source.PARQUET) {
        // Spark SQL refuses the padding in the files that DuckDB writes.
        List<String> command = new ArrayList<>(List.of("convert", "--input=" + input(Source.CSV)));
        command.addAll(List.of("--output=" + file, "--overwrite"));
        command.addAll(roles(source));
        Product.run(command.toArray());
      } else {
        PumpFiles.write(file, rows, source);
      }
      Product.say("Made %s", file.getFileName());
      Files.createFile(made);
    }
    return file.toString();
  }

  @Override
  public List<String> roles(Source source) {
    return source == Source.LONG_FORM
        ? List.of("--asset=pump", "--time=time", "--group=site", "--tag=sensor", "--value=value")
        : List.of("--asset=pump", "--time=time", "--group=site");
  }

  @Override
  public Fleet tiny() {
    return new Pumps(200, folder);
  }
}
