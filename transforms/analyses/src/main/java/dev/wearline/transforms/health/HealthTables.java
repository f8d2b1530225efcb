package dev.wearline.transforms.health;

import static dev.wearline.transforms.table.Column.flag;
import static dev.wearline.transforms.table.Column.integer;
import static dev.wearline.transforms.table.Column.number;
import static dev.wearline.transforms.table.Column.text;
import static dev.wearline.transforms.table.Column.time;

import dev.wearline.transforms.table.Table;

/** The tables of {@link WatchHealth}, beside those of alerts and metrics. */
public final class HealthTables {
  public static final Table HEALTH =
      Table.of(
          "health",
          time("ts").key(),
          text("asset").key(),
          number("score"),
          flag("flag"),
          text("state"),
          text("blame"),
          flag("label"),
          integer("position").key());

  public static final Table EXPECTED =
      Table.of(
          "expected",
          time("ts").key(),
          text("asset").key(),
          text("measure").key(),
          number("value"),
          number("expected"),
          number("share"),
          integer("position").key(),
          number("low"),
          number("high"));

  private HealthTables() {}
}
