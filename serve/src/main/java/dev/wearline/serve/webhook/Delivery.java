package dev.wearline.serve.webhook;

import java.util.List;
import java.util.Map;

/**
 * How the webhook stands, for the page and the metrics.
 *
 * @param undelivered how many alerts wait to be posted
 * @param unresolved how many incidents wait to be resolved
 * @param oldest the first of the alerts that wait
 * @param problem why they wait; empty if nothing is wrong
 */
public record Delivery(
    long undelivered, long unresolved, List<Map<String, Object>> oldest, String problem) {
  public static final Delivery NONE = new Delivery(0, 0, List.of(), "");
}
