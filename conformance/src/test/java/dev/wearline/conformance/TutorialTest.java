package dev.wearline.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/tutorial.md, and holds each step to the output that the page shows. */
class TutorialTest {
  private final List<String> posted = new CopyOnWriteArrayList<>();
  private final List<Launcher.Running> servers = new ArrayList<>();
  private HttpServer slack;

  @TempDir Path folder;

  @BeforeEach
  void startSlack() throws IOException {
    slack = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    slack.createContext(
        "/",
        call -> {
          posted.add(new ObjectMapper().readTree(call.getRequestBody()).get("text").asText());
          call.sendResponseHeaders(200, 2);
          call.getResponseBody().write("ok".getBytes(UTF_8));
          call.close();
        });
    slack.start();
  }

  @AfterEach
  void stopAll() {
    servers.forEach(Launcher.Running::close);
    slack.stop(0);
  }

  /** Returns what the command printed, and for a server also what it posted. */
  private String type(String command) throws Exception {
    ProcessBuilder shell =
        RecipesTest.shell(command.replace("2004", "0").replaceFirst(" &$", ""), folder);
    shell.environment().put("WEARLINE_WEBHOOK", "http://127.0.0.1:" + slack.getAddress().getPort());
    Launcher.Running running = Launcher.start(shell);
    if (command.endsWith("&")) {
      servers.add(running);
      running.await("the posts", () -> posted.size() > 2 && running.printed().contains("Note"));
      return running.printed() + String.join("\n", posted);
    }
    Launcher.Outcome outcome = running.outcome().succeeded();
    return outcome.out() + outcome.err();
  }

  @Test
  void everyStepPrintsWhatThePageShows() throws Exception {
    String page = Files.readString(Launcher.HOME.resolve("docs/tutorial.md"));
    StringBuilder printed = new StringBuilder();
    for (MatchResult block :
        Pattern.compile("(?s)```(\\w+)\n(.*?)```").matcher(page).results().toList()) {
      List<String> lines = block.group(2).lines().toList();
      if (block.group(1).equals("sh")) {
        printed.setLength(0);
        for (String command : lines) {
          printed.append(type(command));
        }
      } else if (block.group(1).equals("yaml")) {
        Files.write(folder.resolve("fleet.yaml"), lines);
      } else {
        lines.forEach(line -> assertThat(printed.toString(), containsString(line)));
      }
    }
    assertThat("the trial and two alerts", posted, hasSize(3));
  }
}
