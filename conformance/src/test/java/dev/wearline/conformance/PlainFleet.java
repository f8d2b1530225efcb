package dev.wearline.conformance;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random fleet that is read once a day, and its overview as docs/assets.md defines it. Only the
 * alerts, flags and forecasts are taken from the run. Times are days.
 */
final class PlainFleet {
  static final int WITHIN = 20;
  private static final int DAYS = 150;
  private static final LocalDate START = LocalDate.of(2024, 1, 1);

  final List<String> readings = new ArrayList<>(List.of("day,pump,errors"));
  final List<String> orders = new ArrayList<>(List.of("day,pump,type"));
  final List<String> register = new ArrayList<>(List.of("pump,site,installed,retired"));
  private final Map<String, Pump> pumps = new TreeMap<>();

  private static final class Pump {
    final TreeSet<Integer> read = new TreeSet<>();
    final TreeSet<Integer> failed = new TreeSet<>();
    final TreeSet<Integer> worked = new TreeSet<>();
    Integer retired;
  }

  private record Alert(String asset, String kind, int day) {}

  PlainFleet(long seed) {
    Random random = new Random(seed);
    for (int number = 0; number < 60; number++) {
      String name = "line " + number % 3 + "/P" + number;
      Pump pump = new Pump();
      pumps.put(name, pump);
      pump.retired = number % 10 == 1 ? 100 + random.nextInt(80) : null;
      register.add(
          "%s,S%s,%s,%s"
              .formatted(name, number % 2, START, pump.retired == null ? "" : date(pump.retired)));
      int last = number % 7 == 2 ? 60 + random.nextInt(90) : DAYS;
      follow(name, pump, Math.min(last, pump.retired == null ? DAYS : pump.retired), random);
    }
    readings.subList(1, readings.size()).sort(null);
    orders.subList(1, orders.size()).sort(null);
  }

  private void follow(String name, Pump pump, int last, Random random) {
    int errors = 0;
    int end = 40 + random.nextInt(40);
    for (int day = 0; day <= last; day++) {
      errors += random.nextInt(end - day < 15 ? 12 : 70) == 0 ? 1 : 0;
      readings.add(date(day) + "," + name + "," + errors);
      pump.read.add(day);
      if (day == end) {
        boolean fails = random.nextInt(5) > 0;
        orders.add(date(day) + "," + name + (fails ? ",broke" : ",swap"));
        pump.worked.add(day);
        end = day + (random.nextInt(8) == 0 ? 5 : 40 + random.nextInt(40));
        if (fails && pump.failed.add(day) && random.nextInt(12) == 0) {
          return;
        }
      }
    }
  }

  static String fleetFile(Object readings, Object orders, Object register) {
    return """
        readings: {input: '%s', asset: pump, time: day}
        events: {input: '%s', asset: pump, time: day, kind: {column: type, failure: [broke], replacement: [swap]}}
        assets: {input: '%s', asset: pump, group: site, installed: installed, retired: retired}
        analyses:
          anomalies: {detector: growth}
          life: {form: 2p, horizon: 72, warnAbove: 0.4}
        scorecard: {within: %sd}
        """
        .formatted(readings, orders, register, WITHIN);
  }

  private static LocalDate date(int day) {
    return START.plusDays(day);
  }

  private static Instant time(Integer day) {
    return day == null ? null : date(day).atStartOfDay().toInstant(ZoneOffset.UTC);
  }

  private static int dayOf(Map<String, String> row) {
    return (int)
        (LocalDate.parse(row.get("ts").substring(0, 10)).toEpochDay() - START.toEpochDay());
  }

  private static List<Alert> alertsOf(Results run) throws IOException {
    return Stream.concat(
            run.of("anomalies").table("alerts").stream(), run.of("life").table("alerts").stream())
        .map(row -> new Alert(row.get("asset"), row.get("kind"), dayOf(row)))
        .toList();
  }

  private static List<Integer> daysOf(List<Alert> alerts, String asset, String kind) {
    return alerts.stream()
        .filter(
            alert -> alert.asset.equals(asset) && (kind.equals("any") || alert.kind.equals(kind)))
        .map(Alert::day)
        .sorted()
        .toList();
  }

  List<Map<String, String>> warnings(Results run) throws IOException {
    List<Alert> alerts = alertsOf(run);
    List<Map<String, String>> rows = new ArrayList<>();
    pumps.forEach(
        (name, pump) -> {
          for (int failure : pump.failed) {
            for (String kind : List.of("any", "growth", "life")) {
              Integer lead =
                  daysOf(alerts, name, kind).stream()
                      .filter(day -> day < failure && failure - day <= WITHIN)
                      .findFirst()
                      .map(day -> 24 * (failure - day))
                      .orElse(null);
              rows.add(
                  Results.row(
                      "asset,ts,kind,warned,lead_hours",
                      name,
                      time(failure),
                      kind,
                      lead != null,
                      lead));
            }
          }
        });
    return rows;
  }

  List<Map<String, String>> scorecard(Results run) throws IOException {
    List<Alert> alerts = alertsOf(run);
    double years = pumps.values().stream().mapToInt(pump -> pump.read.last()).sum() / 365.25;
    List<Map<String, String>> rows = new ArrayList<>();
    for (String kind : List.of("any", "growth", "life")) {
      List<Map<String, String>> failures =
          warnings(run).stream().filter(row -> row.get("kind").equals(kind)).toList();
      double[] leads =
          failures.stream()
              .filter(row -> row.get("warned").equals("1"))
              .mapToDouble(row -> Double.parseDouble(row.get("lead_hours")))
              .sorted()
              .toArray();
      int raised = 0;
      int wrong = 0;
      for (Map.Entry<String, Pump> each : pumps.entrySet()) {
        Pump pump = each.getValue();
        int watchedUntil = pump.retired == null ? DAYS : Math.min(DAYS, pump.retired);
        for (int day : daysOf(alerts, each.getKey(), kind)) {
          raised++;
          boolean fails = !pump.failed.subSet(day, true, day + WITHIN, true).isEmpty();
          wrong += !fails && day + WITHIN <= watchedUntil ? 1 : 0;
        }
      }
      rows.add(
          Results.row(
              "kind,failures,warned,median_lead_hours,alerts,false_alarms,false_alarms_per_asset_year",
              kind,
              failures.size(),
              leads.length,
              (leads[leads.length / 2] + leads[(leads.length - 1) / 2]) / 2,
              raised,
              wrong,
              wrong / years));
    }
    return rows;
  }

  /** In the order of their names, and without the columns of words and ranks. */
  List<Map<String, String>> assets(Results run) throws IOException {
    List<Alert> alerts = alertsOf(run);
    List<Map<String, String>> flags = run.of("anomalies").where("flags", "flag", "1");
    Map<String, Map<String, String>> forecasts =
        run.of("life").table("forecasts").stream()
            .sorted(Comparator.comparingInt(PlainFleet::dayOf))
            .collect(Collectors.toMap(row -> row.get("asset"), row -> row, (old, next) -> next));
    Map<String, Map<String, String>> listed =
        run.of("life").table("watchlist").stream()
            .collect(Collectors.toMap(row -> row.get("asset"), row -> row));
    List<Map<String, String>> rows = new ArrayList<>();
    pumps.forEach(
        (name, pump) -> {
          int last = pump.read.last();
          int worked = pump.worked.isEmpty() ? -1 : pump.worked.last();
          int failed = pump.failed.isEmpty() ? -1 : pump.failed.last();
          int flagged =
              flags.stream()
                  .filter(row -> row.get("asset").equals(name))
                  .mapToInt(PlainFleet::dayOf)
                  .max()
                  .orElse(-1);
          boolean isAlerted = daysOf(alerts, name, "growth").stream().anyMatch(day -> day > failed);
          Map<String, String> byAge = (worked < last ? forecasts : listed).get(name);
          String state;
          String basis = "";
          if (pump.retired != null && pump.retired <= DAYS) {
            state = "RETIRED";
          } else if (failed == last) {
            state = "FAILED";
          } else if (DAYS - last > 10) {
            state = "SILENT";
          } else if (flagged > worked && last - flagged <= WITHIN) {
            state = isAlerted && last - flagged <= WITHIN / 10 ? "ACT" : "WATCH";
            basis = "anomalies";
          } else {
            state = "WARNING".equals(byAge.get("state")) ? "WATCH" : "OK";
            basis = "life";
          }
          rows.add(
              Results.row(
                  "asset,group,state,basis,risk,rul,last_seen",
                  name,
                  "S" + Integer.parseInt(name.replaceFirst(".*P", "")) % 2,
                  state,
                  basis,
                  basis.equals("life") ? byAge.get("p_horizon") : null,
                  basis.equals("life") ? byAge.get("rul") : null,
                  time(last)));
        });
    return rows;
  }
}
