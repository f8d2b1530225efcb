package dev.wearline.replay.generate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wearline.models.life.Weibull;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * A plant as it is kept: a register, a log of work orders, readings in long form, and a fleet file
 * that reads them.
 *
 * <p>Most pumps are older than the watch. Before it, the log tells only when a component was
 * replaced, and not why. Some failures get a second order, and some pumps are retired.
 *
 * @param every the minutes between readings; a pump is also read when work is done on it
 */
public record PlantGenerator(int pumps, int days, long every, double offShare)
    implements Generator {
  private static final LocalDateTime START = LocalDateTime.of(2024, 1, 1, 0, 0);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);
  private static final int PUMPS_ON_A_SITE = 40;
  private static final List<String> MODELS = List.of("CP-100", "CP-200");
  private static final double[] STRENGTHS = {1, 1.3};

  private record Order(long time, String pump, String type, String component, boolean isRepeat) {}

  @Override
  public Map<String, Object> write(SplittableRandom random, CsvFiles files) throws IOException {
    List<String[]> register = new ArrayList<>();
    List<Order> orders = new ArrayList<>();
    long end = (long) days * Pump.DAY;
    files.startPart("readings", List.of("time", "tag", "value"));
    for (int number = 0; number < pumps; number++) {
      String name = String.format(Locale.ROOT, "P%03d", number + 1);
      long installed = Pump.DAY * random.nextLong(-1100, days / 4 + 1);
      long retired =
          random.nextInt(10) == 0
              ? Pump.DAY * random.nextLong(days / 2 + 1, days + 1L)
              : Long.MAX_VALUE;
      register.add(
          new String[] {
            name,
            MODELS.get(number % 2),
            "Site " + (number / PUMPS_ON_A_SITE + 1),
            timeOf(installed),
            retired == Long.MAX_VALUE ? "" : timeOf(retired)
          });
      follow(
          name,
          new Pump(random.split(), installed, STRENGTHS[number % 2], offShare),
          Math.min(end, retired),
          random.split(),
          files,
          orders);
    }
    files.startPart("orders", List.of("order", "start", "equipment", "type", "component"));
    orders.sort(Comparator.comparingLong(Order::time));
    for (int i = 0; i < orders.size(); i++) {
      Order order = orders.get(i);
      files.row("WO" + (i + 1), timeOf(order.time), order.pump, order.type, order.component);
    }
    files.startPart("register", List.of("pump", "model", "site", "installed", "retired"));
    register.forEach(files::row);
    files.truthFile().parent().child("_fleet.yaml").replaceWith(fleetFile(end).getBytes(UTF_8));
    return Map.of(
        "lives",
        lives(),
        "failures",
        orders.stream().filter(order -> order.type.equals("PM01") && !order.isRepeat).count(),
        "watched",
        Map.of("from", timeOf(0), "until", timeOf(end)));
  }

  private void follow(
      String name,
      Pump pump,
      long end,
      SplittableRandom random,
      CsvFiles files,
      List<Order> orders) {
    long nextReading = Math.max(0, pump.now);
    while (pump.now < end) {
      List<Pump.Renewal> renewals = pump.runUntil(Math.min(end, nextReading));
      for (Pump.Renewal renewal : renewals) {
        boolean isLogged = renewal.isFailure() && pump.now > 0;
        orders.add(
            new Order(pump.now, name, isLogged ? "PM01" : "PM02", renewal.component(), false));
        long later = pump.now + random.nextInt(Pump.HOUR, Pump.DAY);
        if (isLogged && later < end && random.nextInt(8) == 0) {
          orders.add(new Order(later, name, "PM01", renewal.component(), true));
        }
      }
      if (pump.now >= 0) {
        double[] values = pump.sensors(random);
        String time = timeOf(pump.now);
        files.row(time, name + ".hours", CsvFiles.decimals(pump.hours(), 2));
        for (int i = 0; i < values.length; i++) {
          files.row(time, name + "." + Pump.SENSORS.get(i), CsvFiles.decimals(values[i], 2));
        }
      }
      if (pump.now == nextReading) {
        nextReading = (pump.now / every + 1) * every;
        if (random.nextDouble() * 180 * Pump.DAY < every) {
          orders.add(new Order(pump.now, name, "PM03", "", false));
        }
      }
    }
  }

  /** In running hours, by cohort. */
  private static Map<String, Object> lives() {
    Map<String, Object> lives = new HashMap<>();
    for (int model = 0; model < MODELS.size(); model++) {
      for (Pump.Component part : Pump.COMPONENTS) {
        lives.put(
            MODELS.get(model) + "/" + part.name(),
            CsvFiles.describe(
                new Weibull(STRENGTHS[model] * part.life().scale(), part.life().shape(), 0)));
      }
    }
    return lives;
  }

  private static String fleetFile(long end) {
    return """
        version: 1
        readings: {input: readings.csv, time: time, tag: tag, value: value, tagPattern: '(?<asset>[^.]+)\\.(?<measure>.+)', age: hours}
        events:
          - input: orders.csv
            asset: equipment
            time: start
            component: component
            kind: {column: type, failure: [PM01], replacement: [PM02]}  # PM03 is an inspection.
            mergeWithin: 1d
        assets: {input: register.csv, asset: pump, cohort: model, group: site, installed: installed, retired: retired}
        watched: {from: %s, until: %s}
        analyses:
          stats: {window: [30d, all]}
          life: {form: 2p, horizon: 720}
          health: {'off': speed<1}
        scorecard: {within: 90d}  # Wear shows in the sensors for two or three months.
        output: out/
        """
        .formatted(timeOf(0), timeOf(end));
  }

  private static String timeOf(long minutes) {
    return TIME.format(START.plusMinutes(minutes));
  }
}
