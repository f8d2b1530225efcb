package dev.wearline.serve.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.wearline.transforms.storage.Location;
import dev.wearline.transforms.table.Alerts;
import dev.wearline.transforms.table.Row;
import dev.wearline.transforms.table.RowJson;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A file of alerts under {@code --state}. Each is its row as JSON, and may have more fields. */
record AlertFile(Location file, String kind) {
  private static final int FORMAT = 1;

  <T> List<T> read(BiFunction<Row, JsonNode, T> item) {
    List<T> items = new ArrayList<>();
    if (!file.exists()) {
      return items;
    }
    try {
      JsonNode saved = Format.JSON.readTree(file.readAll());
      if (!saved.path("kind").asText().equals(kind) || saved.path("format").asInt() != FORMAT) {
        throw new IOException("another kind or format");
      }
      for (JsonNode alert : saved.path("alerts")) {
        Row row = RowJson.parse(Alerts.TABLE, Format.JSON.writeValueAsBytes(alert));
        items.add(item.apply(row, alert));
      }
      return items;
    } catch (IOException | DateTimeException e) {
      throw new IllegalArgumentException(
          file
              + " does not hold alerts in format "
              + FORMAT
              + "; restore it, or move it away to start without them",
          e);
    }
  }

  <T> void write(Collection<T> items, Function<T, Row> alertOf, BiConsumer<T, ObjectNode> addFields)
      throws IOException {
    ObjectNode saved = Format.JSON.createObjectNode().put("kind", kind).put("format", FORMAT);
    ArrayNode alerts = saved.putArray("alerts");
    for (T item : items) {
      ObjectNode alert = (ObjectNode) Format.JSON.readTree(RowJson.value(alertOf.apply(item)));
      addFields.accept(item, alert);
      alerts.add(alert);
    }
    file.replaceWith(Format.JSON.writeValueAsBytes(saved));
  }
}
