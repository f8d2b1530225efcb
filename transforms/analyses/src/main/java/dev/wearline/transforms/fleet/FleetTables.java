package dev.wearline.transforms.fleet;

import static dev.wearline.transforms.table.Column.flag;
import static dev.wearline.transforms.table.Column.integer;
import static dev.wearline.transforms.table.Column.number;
import static dev.wearline.transforms.table.Column.text;
import static dev.wearline.transforms.table.Column.time;

import dev.wearline.transforms.table.Table;
import java.util.List;

/** The tables that {@code run} writes under {@code fleet}, and the facts that they rest on. */
final class FleetTables {
  static final Table ASSETS =
      Table.of(
          "assets",
          text("asset").key(),
          integer("rank"),
          text("cohort"),
          text("group"),
          text("state"),
          time("since"),
          number("risk"),
          number("rul"),
          text("basis"),
          text("reason"),
          time("last_seen"));

  static final Table WARNINGS =
      Table.of(
          "warnings",
          text("asset").key(),
          time("ts").key(),
          text("kind").key(),
          flag("warned"),
          number("lead_hours"));

  static final Table SCORECARD =
      Table.of(
          "scorecard",
          text("kind").key(),
          integer("failures"),
          integer("warned"),
          number("median_lead_hours"),
          integer("alerts"),
          integer("false_alarms"),
          number("false_alarms_per_asset_year"),
          number("within_hours"));

  /** The failures, replacements and retirements, so that the page can draw them. */
  static final Table TIMELINE =
      Table.of(
          "timeline",
          text("asset").key(),
          time("ts").key(),
          text("kind").key(),
          text("part").key());

  static final List<Table> ALL = List.of(ASSETS, WARNINGS, SCORECARD, TIMELINE);

  /** An asset's readings so far. The position is that of the latest. */
  static final Table SIGHTINGS =
      Table.of(
          "sightings",
          text("asset").key(),
          time("first").key(),
          time("ts"),
          integer("position"),
          text("cohort"),
          text("group"));

  /** The entries of the log and the register, and the failures that readings mark. */
  static final Table FACTS =
      Table.of(
          "facts",
          text("asset").key(),
          text("kind").key(),
          time("ts").key(),
          text("part").key(),
          integer("merge_within").key(),
          text("cohort"),
          text("group"));

  /** The kinds of row in {@link #FACTS}. */
  enum Fact {
    FAILURE,
    RETIREMENT,
    REPLACEMENT,
    /** A reading marks a failure. */
    MARK,
    /** A row of the register. Its time is that of the installation, if it has one. */
    REGISTRATION,
    /** The register's date of retirement, which may lie ahead. */
    PLANNED_END,
    /** The log was being kept at this time. It names no asset. */
    ACTIVITY
  }

  private FleetTables() {}
}
