package dev.wearline.serve.webhook;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.transforms.input.BadRow;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** Slack's incoming webhooks, which take a message a second. */
final class SlackFormat implements Format {
  private static final int LONGEST_SECTION = 3000;

  /** Plain text keeps a name from becoming a mention, a link or an emoji. */
  @Override
  public byte[] body(Notice notice, Instant opened, Instant now) throws IOException {
    String text = escapedToFit(notice.title() + "\n" + notice.detail());
    ObjectNode message = JSON.createObjectNode().put("text", text).put("mrkdwn", false);
    message
        .put("unfurl_links", false)
        .putArray("blocks")
        .addObject()
        .put("type", "section")
        .putObject("text")
        .put("type", "plain_text")
        .put("text", text)
        .put("emoji", false);
    return JSON.writeValueAsBytes(message);
  }

  @Override
  public Duration gap() {
    return Duration.ofSeconds(1);
  }

  private static String escapedToFit(String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return escaped.length() <= LONGEST_SECTION
        ? escaped
        : escapedToFit(BadRow.shorten(text, text.length() * 9 / 10));
  }
}
