package dev.wearline.conformance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Types the commands of docs/recipes.md into a shell, with free ports in place of theirs. */
class RecipesTest {
  @TempDir Path folder;

  private static List<String> commands() throws IOException {
    String page =
        Files.readString(Launcher.HOME.resolve("docs/recipes.md"))
            .replace("9092", Integer.toString(Broker.freePort()))
            .replaceAll("\\b2004\\b", Integer.toString(Broker.freePort()));
    return Pattern.compile("(?s)```sh\n(.*?)```")
        .matcher(page)
        .results()
        .flatMap(block -> block.group(1).lines())
        .toList();
  }

  /** A shell in the folder that finds wearline on its path. */
  static ProcessBuilder shell(String command, Path folder) {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-c", "exec " + command).directory(folder.toFile());
    shell
        .environment()
        .merge("PATH", Launcher.SCRIPT.getParent().toString(), (rest, ours) -> ours + ":" + rest);
    return shell;
  }

  private Results results(String name) {
    return new Results(folder.resolve("out").resolve(name));
  }

  private Set<String> values(String run, String table, String column, String... where)
      throws IOException {
    return results(run).where(table, where).stream()
        .map(row -> row.get(column))
        .collect(Collectors.toSet());
  }

  private static Set<String> vaults(int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(Integer::toString)
        .collect(Collectors.toSet());
  }

  @Test
  void everyRecipeAnswersItsQuestion() throws Exception {
    Files.copy(Launcher.HOME.resolve("testdata/brakes.csv"), folder.resolve("brakes.csv"));
    List<Launcher.Running> servers = new ArrayList<>();
    StringBuilder printed = new StringBuilder();
    try {
      for (String command : commands()) {
        Launcher.Running running = Launcher.start(shell(command.replaceFirst(" &$", ""), folder));
        if (command.endsWith("&")) {
          servers.add(running);
          running.await(command, () -> running.printed().matches("(?s).*(is ready|Serving on).*"));
        } else {
          printed.append(running.outcome().succeeded().out());
        }
      }
    } finally {
      servers.forEach(Launcher.Running::close);
    }
    Set<String> counts = values("fleet", "failures", "failures", "window", "1d");
    assertThat(counts, hasItem("2"));
    assertThat(counts.toString(), Set.of("2", "3", "4").containsAll(counts));
    assertThat(values("fleet", "top_groups", "rank", "window", "all"), hasSize(10));
    assertThat(values("fleet", "top_cohorts", "rank", "window", "all"), hasItem("3"));
    assertThat(values("fleet", "ages_by_outcome", "failed", "window", "all"), is(Set.of("0", "1")));
    assertThat(
        values("heat", "measures", "group", "window", "3d", "ts", "2023-04-04T00:00:00Z"),
        is(vaults(1000, 1020)));
    assertThat(values("hours", "ages", "group", "window", "all"), is(vaults(1090, 1120)));
    assertThat(values("turbofans", "fits", "failures", "final", "1"), is(Set.of("40")));
    assertThat(values("turbofans", "alerts", "kind"), is(Set.of("life")));
    assertThat(printed.toString(), containsString("\"predicted\":1"));
    assertThat(results("flags").table("flags"), hasSize(3000));
    assertThat(
        Double.valueOf(results("flags").table("metrics").get(0).get("recall")), greaterThan(0.5));
  }
}
