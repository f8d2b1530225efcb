package dev.wearline.conformance;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A random log and register, and the lives that follow from them, worked out for one component at a
 * time. Times are days.
 */
final class PlainLog {
  static final int FROM = 100;
  static final int UNTIL = 380;
  static final int MERGE_WITHIN = 2;
  private static final List<String> PARTS = List.of("belt", "motor");
  private static final int NEVER = 9999;

  final List<String> register = new ArrayList<>(List.of("unit,make,since,gone"));
  final List<String> orders = new ArrayList<>(List.of("day,unit,type,part"));
  final List<Map<String, String>> lives = new ArrayList<>();
  int rejects;

  private record Order(int day, String type, String part) {}

  PlainLog(long seed) {
    Random random = new Random(seed);
    for (int number = 10; number < 70; number++) {
      String unit = "u" + number;
      Integer installed = random.nextInt(5) == 0 ? null : random.nextInt(200);
      int retired = random.nextInt(4) == 0 ? 200 + random.nextInt(250) : NEVER;
      String make = "m" + number % 2;
      register.add(
          String.join(
              ",",
              unit,
              make,
              installed == null ? "" : date(installed),
              retired == NEVER ? "" : date(retired)));
      List<Order> own = new ArrayList<>();
      for (int left = random.nextInt(14); left > 0; left--) {
        int day =
            own.isEmpty() || random.nextInt(3) > 0
                ? random.nextInt(400)
                : own.get(own.size() - 1).day + random.nextInt(4);
        own.add(
            new Order(
                day,
                random.nextInt(40) == 0
                    ? "scrap"
                    : List.of("broke", "broke", "swap", "wash").get(random.nextInt(4)),
                random.nextInt(8) == 0 ? "" : PARTS.get(random.nextInt(2))));
      }
      own.forEach(
          order -> orders.add(String.join(",", date(order.day), unit, order.type, order.part)));
      own.removeIf(order -> order.type.equals("wash"));
      int all = own.size();
      own.removeIf(order -> (installed != null && order.day < installed) || order.day > retired);
      List<Order> scraps =
          own.stream().filter(order -> order.type.equals("scrap") && order.day <= UNTIL).toList();
      own.removeIf(
          order ->
              scraps.stream()
                  .anyMatch(
                      scrap ->
                          scrap.day < order.day
                              && (scrap.part.isEmpty() || scrap.part.equals(order.part))));
      rejects += all - own.size();
      PARTS.forEach(
          part ->
              follow(
                  unit + "/" + part,
                  make + "/" + part,
                  installed,
                  retired,
                  own.stream()
                      .filter(order -> order.part.isEmpty() || order.part.equals(part))
                      .toList()));
    }
    Collections.shuffle(orders.subList(1, orders.size()), random);
  }

  static String date(int day) {
    return LocalDate.of(2023, 1, 1).plusDays(day).toString();
  }

  private void follow(
      String name, String cohort, Integer installed, int retired, List<Order> orders) {
    int out =
        orders.stream()
            .filter(order -> order.type.equals("scrap"))
            .mapToInt(Order::day)
            .reduce(retired, Math::min);
    int last = Math.min(out, UNTIL);
    Integer start = installed;
    int failedOn = -NEVER;
    for (int day = 0; day <= last; day++) {
      int today = day;
      Set<String> types =
          orders.stream()
              .filter(order -> order.day == today)
              .map(Order::type)
              .collect(Collectors.toSet());
      boolean fails = types.contains("broke") && day - failedOn > MERGE_WITHIN;
      boolean isSwapped =
          types.contains("swap")
              && !types.contains("broke")
              && !types.contains("scrap")
              && !Objects.equals(start, day);
      if (fails || isSwapped) {
        add(name, cohort, start, day, fails);
        start = day;
        failedOn = fails ? day : failedOn;
      }
    }
    if (start != null && start < out && start <= last) {
      add(name, cohort, start, last, false);
    }
  }

  private void add(String name, String cohort, Integer start, int end, boolean failed) {
    if (start != null && end > FROM) {
      lives.add(
          Results.row(
              "asset,cohort,entry,age,failed,since,until",
              name,
              cohort,
              24 * Math.max(0, FROM - start),
              24 * (end - start),
              failed,
              date(start) + "T00:00:00Z",
              date(end) + "T00:00:00Z"));
    }
  }
}
