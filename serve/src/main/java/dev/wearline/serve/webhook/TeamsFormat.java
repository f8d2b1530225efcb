package dev.wearline.serve.webhook;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An Adaptive Card, which both the workflows and the older connectors of Teams take. */
final class TeamsFormat implements Format {
  /** A card replaces {{DATE(...)}} and {{TIME(...)}}, unless they are split over two runs. */
  private static final Pattern INSIDE_A_FUNCTION = Pattern.compile("(?<=\\{\\{)(?=DATE|TIME)");

  /** A connector answers 200 even if it fails, and gives the true status in the body. */
  private static final Pattern STATUS_IN_BODY =
      Pattern.compile("endpoint returned HTTP error (\\d{3})");

  @Override
  public byte[] body(Notice notice, Instant opened, Instant now) throws IOException {
    ObjectNode message = JSON.createObjectNode().put("type", "message");
    ArrayNode card =
        message
            .putArray("attachments")
            .addObject()
            .put("contentType", "application/vnd.microsoft.card.adaptive")
            .putNull("contentUrl")
            .putObject("content")
            .put("$schema", "http://adaptivecards.io/schemas/adaptive-card.json")
            .put("type", "AdaptiveCard")
            .put("version", "1.2")
            .putArray("body");
    addParagraph(card, notice.title(), "Bolder");
    addParagraph(card, notice.detail(), "Default");
    return JSON.writeValueAsBytes(message);
  }

  @Override
  public Duration gap() {
    return Duration.ofMillis(500);
  }

  @Override
  public int status(int stated, String body) {
    Matcher status = STATUS_IN_BODY.matcher(body);
    return status.find() ? Integer.parseInt(status.group(1)) : stated;
  }

  /** A TextRun, unlike a TextBlock, is not read as Markdown. */
  private static void addParagraph(ArrayNode card, String text, String weight) {
    ArrayNode runs = card.addObject().put("type", "RichTextBlock").putArray("inlines");
    INSIDE_A_FUNCTION
        .splitAsStream(text)
        .forEach(
            run -> runs.addObject().put("type", "TextRun").put("text", run).put("weight", weight));
  }
}
