package dev.wearline.serve.webhook;

import dev.wearline.transforms.table.RowJson;
import java.io.IOException;
import java.time.Instant;

/** Each alert's row as a JSON object, once. */
final class PlainFormat implements Format {
  @Override
  public byte[] body(Notice notice, Instant opened, Instant now) throws IOException {
    return RowJson.value(notice.alert());
  }

  @Override
  public boolean hasIncidents() {
    return false;
  }
}
