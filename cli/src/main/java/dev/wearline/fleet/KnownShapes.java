package dev.wearline.fleet;

import dev.wearline.transforms.decode.Role;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The options for what some well-known programs write, each known by its columns. */
final class KnownShapes {
  private static final String SERIES = "data.result[].";
  private static final String SMART_TABLE = "ata_smart_attributes.table";

  /** The columns that are known to have these roles. */
  final Map<Role, String> roles = new EnumMap<>(Role.class);

  final List<String> where = new ArrayList<>();

  /** Whether a column may have a role that is not known. */
  Predicate<String> mayHaveRole = name -> true;

  /** Which columns may be measures; empty for any. */
  Optional<Predicate<String>> measures = Optional.empty();

  private final List<String> names;

  KnownShapes(List<String> names) {
    this.names = names;
    if (isSmartctl(names)) {
      smartctl();
    } else if (names.contains(SERIES + "values[].1")) {
      prometheus();
    } else if (names.contains("op") || names.contains("payload.op")) {
      debezium(names.contains("op") ? "" : "payload.");
    } else if (names.contains("_measurement")) {
      influx();
    } else if (any(".*fields\\..+") && any(".*tags\\..+")) {
      // Telegraf's name is that of a plugin, and a tag is never a measure.
      mayHaveRole = name -> !name.matches("(metrics\\[]\\.)?name");
      measures = Optional.of(name -> name.matches(".*fields\\..+"));
    }
  }

  /** Whether a list of such a record can hold its readings. */
  static boolean mayOpen(String list, List<String> names) {
    return !isSmartctl(names) || list.equals(SMART_TABLE);
  }

  private static boolean isSmartctl(List<String> names) {
    return names.contains("json_format_version") && names.contains("serial_number");
  }

  private void smartctl() {
    take(Role.ASSET, "serial_number");
    take(Role.TIME, "local_time.time_t");
    take(Role.COHORT, "model_name");
    take(Role.AGE, "power_on_time.hours");
    take(Role.TAG, SMART_TABLE + "[].name");
    take(Role.VALUE, SMART_TABLE + "[].raw.value");
    mayHaveRole = name -> false;
    measures =
        Optional.of(
            name ->
                name.matches(
                    "temperature\\.current|nvme_smart_health_information_log\\..*|scsi_grown_defect_list"));
  }

  /** All labels together tell a series from the others. */
  private void prometheus() {
    String value = SERIES + "values[].1";
    String tag = SERIES + "metric.__name__";
    take(Role.TIME, SERIES + "values[].0");
    if (names.contains(tag)) {
      take(Role.TAG, tag);
      take(Role.VALUE, value);
    }
    List<String> labels =
        names.stream()
            .filter(name -> name.startsWith(SERIES + "metric.") && !name.equals(tag))
            .sorted(Comparator.comparing(name -> !name.endsWith(".instance")))
            .toList();
    if (!labels.isEmpty()) {
      roles.put(Role.ASSET, String.join(",", labels));
    }
    mayHaveRole = name -> false;
    measures = Optional.of(value::equals);
  }

  /** A row's own time is better than that of its change, and a deleted row has no values. */
  private void debezium(String envelope) {
    Predicate<String> isOfTheRow = name -> name.startsWith(envelope + "after.");
    if (names.stream().anyMatch(isOfTheRow)) {
      mayHaveRole = isOfTheRow.or((envelope + "ts_ms")::equals);
      measures = Optional.of(isOfTheRow);
      where.add(envelope + "op!=d");
    }
  }

  private void influx() {
    take(Role.TIME, "time");
    take(Role.TIME, "_time");
    take(Role.TAG, "_field");
    take(Role.VALUE, "_value");
    mayHaveRole = name -> !name.equals("_measurement");
  }

  private boolean any(String pattern) {
    return names.stream().anyMatch(name -> name.matches(pattern));
  }

  private void take(Role role, String column) {
    if (names.contains(column)) {
      roles.put(role, column);
    }
  }
}
