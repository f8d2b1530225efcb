package dev.wearline.bench.speed;

import dev.wearline.bench.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Times the generated plant's whole fleet file against {@code stats} alone on its readings. */
record PlantSpeed(Path folder) {
  void print(int repeats) throws IOException {
    Path plant = folder.resolve("plant");
    Product.run(
        "generate",
        "--kind=plant",
        "--assets=100",
        "--every=1h",
        "--output=" + plant,
        "--overwrite");
    Path whole = plant.resolve("_fleet.yaml");
    String output = "--output=" + folder.resolve("results").resolve("plant");
    Files.createDirectories(folder.resolve("results"));
    double[] alone = new double[repeats];
    double[] together = new double[repeats];
    for (int repeat = 0; repeat < repeats; repeat++) {
      alone[repeat] =
          Product.run(
              "stats",
              "--input=" + plant.resolve("readings.csv"),
              "--time=time",
              "--tag=tag",
              "--value=value",
              "--tagPattern=(?<asset>[^.]+)\\.(?<measure>.+)",
              "--age=hours",
              "--window=30d,all",
              output + "-stats",
              "--overwrite");
      together[repeat] = Product.run("run", whole, output, "--overwrite");
    }
    Product.say(
        "The plant: stats %.1f s, the fleet file %.1f s, ratio %.2f (goal 4)",
        Measured.median(alone),
        Measured.median(together),
        Measured.median(together) / Measured.median(alone));
  }
}
