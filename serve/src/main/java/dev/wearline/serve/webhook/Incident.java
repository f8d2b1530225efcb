package dev.wearline.serve.webhook;

import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.view.Values;

/** An asset's alerts of one kind, which a service opens and resolves as one. */
record Incident(String asset, String kind) {
  static Incident of(Row alert) {
    return new Incident(Values.text(alert, "asset"), Values.text(alert, "kind"));
  }
}
