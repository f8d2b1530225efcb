package dev.wearline.transforms.decode;

import dev.wearline.transforms.input.ColumnNames;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The arrangements of columns that need no options. */
public enum Layout {
  /** Backblaze's daily drive statistics, as published or as in the DEBS 2024 challenge. */
  BACKBLAZE,
  /** NASA's C-MAPSS turbofan runs. */
  CMAPSS,
  /** One series of timed values. */
  SERIES,
  /** Any other table. */
  CUSTOM;

  /** The 39 columns of the DEBS 2024 challenge. */
  @Internal
  public static final List<String> DEBS_COLUMNS =
      List.of(
          "date",
          "serial_number",
          "model",
          "failure",
          "vault_id",
          "s1_read_error_rate",
          "s2_throughput_performance",
          "s3_spin_up_time",
          "s4_start_stop_count",
          "s5_reallocated_sector_count",
          "s7_seek_error_rate",
          "s8_seek_time_performance",
          "s9_power_on_hours",
          "s10_spin_retry_count",
          "s12_power_cycle_count",
          "s173_wear_leveling_count",
          "s174_unexpected_power_loss_count",
          "s183_sata_downshift_count",
          "s187_reported_uncorrectable_errors",
          "s188_command_timeout",
          "s189_high_fly_writes",
          "s190_airflow_temperature_cel",
          "s191_g_sense_error_rate",
          "s192_power_off_retract_count",
          "s193_load_unload_cycle_count",
          "s194_temperature_celsius",
          "s195_hardware_ecc_recovered",
          "s196_reallocated_event_count",
          "s197_current_pending_sector",
          "s198_offline_uncorrectable",
          "s199_udma_crc_error_count",
          "s200_multi_zone_error_rate",
          "s220_disk_shift",
          "s222_loaded_hours",
          "s223_load_retry_count",
          "s226_load_in_time",
          "s240_head_flying_hours",
          "s241_total_lbas_written",
          "s242_total_lbas_read");

  private static final int CMAPSS_COLUMNS = 26;
  private static final List<String> SENSORS =
      IntStream.rangeClosed(1, 21).mapToObj(i -> "s" + i).toList();

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  static Layout of(Header header) {
    if (header.has("serial_number") && header.has("date")) {
      return BACKBLAZE;
    }
    if (header.has("id") && header.has("cycle") && SENSORS.stream().anyMatch(header::has)) {
      return CMAPSS;
    }
    return header.has("value") && (header.has("timestamp") || header.has("date")) ? SERIES : CUSTOM;
  }

  /**
   * Names for columns without a header: those of a layout if they could be, else column1 and on.
   */
  static List<String> namesForHeaderless(int width, boolean allNumeric) {
    if (allNumeric && (width == CMAPSS_COLUMNS || width == CMAPSS_COLUMNS + 1)) {
      return Stream.of(
              List.of("id", "cycle", "setting1", "setting2", "setting3"),
              SENSORS,
              List.of("MaxCycle"))
          .flatMap(List::stream)
          .limit(width)
          .toList();
    }
    if (!allNumeric && width == DEBS_COLUMNS.size()) {
      return DEBS_COLUMNS;
    }
    return IntStream.rangeClosed(1, width).mapToObj(i -> "column" + i).toList();
  }

  static List<String> knownNames() {
    return Arrays.stream(values()).flatMap(layout -> layout.allNames().stream()).toList();
  }

  /** For each role, the names that its column may have, the preferred one first. */
  Map<Role, List<String>> roles() {
    return switch (this) {
      case BACKBLAZE ->
          Map.of(
              Role.ASSET,
              List.of("serial_number"),
              Role.TIME,
              List.of("date"),
              Role.COHORT,
              List.of("model"),
              Role.GROUP,
              List.of("vault_id"),
              Role.FAILURE,
              List.of("failure"),
              Role.AGE,
              List.of("smart_9_raw", "s9_power_on_hours"));
      case CMAPSS ->
          Map.of(
              Role.ASSET,
              List.of("id"),
              Role.AGE,
              List.of("cycle"),
              Role.FAILURE_AGE,
              List.of("MaxCycle"));
      case SERIES ->
          Map.of(
              Role.TIME,
              List.of("timestamp", "date"),
              Role.SEQUENCE,
              List.of("id"),
              Role.LABEL,
              List.of("label"));
      case CUSTOM -> Map.of();
    };
  }

  List<String> measures() {
    return switch (this) {
      case BACKBLAZE -> List.of("smart_194_raw", "s194_temperature_celsius");
      case CMAPSS -> SENSORS;
      case SERIES -> List.of("value");
      case CUSTOM -> List.of();
    };
  }

  /** The columns that count signs of wear: SMART 5, 187, 188, 197 and 198. */
  List<String> wearCounters() {
    return this != BACKBLAZE
        ? List.of()
        : Stream.of(5, 187, 188, 197, 198)
            .flatMap(
                number ->
                    Stream.concat(
                        Stream.of("smart_" + number + "_raw"),
                        DEBS_COLUMNS.stream().filter(name -> name.startsWith("s" + number + "_"))))
            .toList();
  }

  /** The layout's own spelling of a column, so that case and spaces in a file change no result. */
  Field respelled(Field field) {
    String simple = ColumnNames.simplify(field.name());
    return allNames().stream()
        .filter(own -> field.more().isEmpty() && ColumnNames.simplify(own).equals(simple))
        .findFirst()
        .map(own -> new Field(own, field.index()))
        .orElse(field);
  }

  private List<String> allNames() {
    return Stream.concat(
            roles().values().stream().flatMap(List::stream),
            Stream.concat(measures().stream(), wearCounters().stream()))
        .toList();
  }
}
