package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Many assets with one sparse row a day. */
record Disks(int assets, int days, Path folder, LocalBroker broker) implements Fleet {
  private static final int PARTITIONS = 4;

  @Override
  public String size() {
    return assets + "x" + days;
  }

  @Override
  public long rows() {
    return (long) assets * days;
  }

  @Override
  public boolean has(Trial.Job job, Source source) {
    return job != Trial.Job.CONVERT
        && (source == Source.CSV || source == Source.PARQUET || source.isTopic());
  }

  @Override
  public List<String> roles(Source source) {
    return List.of();
  }

  @Override
  public Fleet tiny() {
    return new Disks(100, 2, folder, broker);
  }

  @Override
  public String input(Source source) throws IOException {
    String name = "disks-" + size() + "." + source.name().toLowerCase(Locale.ROOT);
    Path made = folder.resolve(name + ".made");
    String place =
        source.isTopic()
            ? broker.address(name)
            : folder.resolve(source == Source.CSV ? name + "-files" : name).toString();
    if (!Files.exists(made)) {
      String output = "--output=" + place;
      double seconds =
          switch (source) {
            case CSV ->
                Product.run(
                    "generate",
                    "--kind=disks",
                    "--assets=" + assets,
                    "--days=" + days,
                    output,
                    "--overwrite");
            case PARQUET ->
                Product.run(
                    "convert",
                    "--input=" + input(Source.CSV),
                    "--format=parquet",
                    output,
                    "--overwrite");
            case KAFKA, KAFKA_BATCHED ->
                Product.run(
                    "replay",
                    "--input=" + input(Source.CSV),
                    output,
                    "--partitions=" + PARTITIONS,
                    "--batch=" + (source == Source.KAFKA ? 1 : 1000));
            default -> throw new IllegalArgumentException("the disks do not come as " + source);
          };
      Product.say("Made %s in %.1f s", name, seconds);
      Files.createFile(made);
    }
    return place;
  }
}
