package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("soak")
class KillsTest extends WithBroker {
  private static final int KILLS = 25;

  @ParameterizedTest
  @ValueSource(strings = {"flink", "spark"})
  void manyKillsLeaveTheRowsOfAnUnbrokenRunInFilesAndTopics(String runner) throws Exception {
    EveryAnalysis job = EveryAnalysis.over(300, broker, folder);
    Results files = new Results(folder.resolve("killed-" + runner));
    String topics = broker.address("killed-" + runner);
    String[] arguments =
        job.arguments(
                "--output=" + topics,
                "--readers=2",
                "--checkpointDir=" + folder.resolve("checkpoints-" + runner))
            .toArray(String[]::new);
    Random random = new Random(15);
    List<Integer> flags = new ArrayList<>();
    for (int kill = 0; kill < KILLS; kill++) {
      try (Launcher.Running running = Launcher.startJob(runner, files.folder(), arguments)) {
        // Some kills come while the job is starting or restoring its state.
        int lines = kill % 5 == 4 ? 0 : 2;
        running.await(
            "progress",
            () ->
                running.printed().contains("Roles") && EveryAnalysis.statusLines(running) >= lines);
        Thread.sleep(random.nextInt(3000));
        assertThat(running.printed(), running.process().isAlive());
      }
      flags.add(
          files.of("anomalies").table("flags").stream()
              .map(row -> row.get("asset") + " " + row.get("position"))
              .collect(Collectors.toSet())
              .size());
    }
    System.out.println(runner + ": rows scored at each kill " + flags);
    job.hurry();
    Launcher.startJob(runner, files.folder(), arguments).outcome().succeeded();

    job.assertGaveItsRows(files);
    Results exported = new Results(folder.resolve("exported-" + runner));
    Launcher.run("export", "--input=" + topics, "--output=" + exported.folder()).succeeded();
    job.assertGaveItsRows(exported);
    assertThat(
        "the job got further between the kills", Set.copyOf(flags).size(), greaterThan(KILLS / 3));
  }
}
