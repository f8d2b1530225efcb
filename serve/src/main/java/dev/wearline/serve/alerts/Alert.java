package dev.wearline.serve.alerts;

import dev.wearline.transforms.table.Row;

/**
 * A row of the table {@code alerts}.
 *
 * @param failed whether the asset is known to have failed since
 */
public record Alert(
    String id,
    String ts,
    String asset,
    String kind,
    double score,
    String message,
    long position,
    boolean failed) {
  public static Alert of(Row row, boolean failed) {
    return new Alert(
        String.valueOf(row.get("id")),
        String.valueOf(row.get("ts")),
        String.valueOf(row.get("asset")),
        String.valueOf(row.get("kind")),
        row.get("score") instanceof Double score ? score : 0,
        String.valueOf(row.get("message")),
        row.get("position") instanceof Long position ? position : 0,
        failed);
  }
}
