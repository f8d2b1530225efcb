package dev.wearline.transforms.life;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.life.LifeDistribution;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.table.Row;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How the forecasts made at fixed ages fared, for the assets that have since failed. */
final class Backtest implements Finding {
  private static final double[] LADDER = {1, 2, 5};
  private static final int LADDER_REACH = 30;

  private final Map<Key, double[]> sums = new HashMap<>();

  private record Key(String cohort, double age, String form) {}

  /** The model that was in use when a life passed a fixed age. */
  record Forecast(double age, String form, LifeDistribution model) {
    void pack(Packer out) {
      model.pack(out.putDouble(age).putString(form));
    }

    static Forecast unpack(Unpacker in) {
      return new Forecast(in.getDouble(), in.getString(), LifeDistribution.unpack(in));
    }
  }

  /**
   * The fixed ages by default: 1, 2 and 5 times a power of ten, from a thirtieth of the highest up.
   */
  static List<Double> ladder(double highestAge) {
    int top = (int) Math.floor(Math.log10(highestAge));
    return IntStream.rangeClosed(top - 2, top + 1)
        .boxed()
        .flatMap(
            power -> Arrays.stream(LADDER).mapToObj(rung -> Double.parseDouble(rung + "e" + power)))
        .filter(age -> age >= highestAge / LADDER_REACH)
        .toList();
  }

  void add(String cohort, Forecast forecast, double failureAge) {
    double truth = failureAge - forecast.age();
    RemainingLife left = forecast.model().remainingLife(forecast.age());
    double error = left.expected() - truth;
    boolean held = left.low() <= truth && truth <= left.high();
    add(
        new Key(cohort, forecast.age(), forecast.form()),
        new double[] {1, error, Math.abs(error), error * error, held ? 1 : 0});
  }

  void merge(Backtest other) {
    other.sums.forEach(this::add);
  }

  void write(Consumer<Row> rows) {
    sums.forEach(
        (key, sum) ->
            rows.accept(
                Row.of(
                    LifeTables.BACKTEST,
                    key.cohort,
                    key.age,
                    key.form,
                    (long) sum[0],
                    sum[1] / sum[0],
                    sum[2] / sum[0],
                    Math.sqrt(sum[3] / sum[0]),
                    sum[4] / sum[0])));
  }

  @Override
  public void pack(Packer out) {
    out.putLong(sums.size());
    sums.forEach(
        (key, sum) ->
            Arrays.stream(sum)
                .forEach(
                    out.putString(key.cohort).putDouble(key.age).putString(key.form)::putDouble));
  }

  static Backtest unpack(Unpacker in) {
    Backtest backtest = new Backtest();
    for (int left = in.getInt(); left > 0; left--) {
      backtest.add(
          new Key(in.getString(), in.getDouble(), in.getString()),
          DoubleStream.generate(in::getDouble).limit(5).toArray());
    }
    return backtest;
  }

  private void add(Key key, double[] more) {
    double[] sum = sums.computeIfAbsent(key, unused -> new double[more.length]);
    Arrays.setAll(sum, i -> sum[i] + more[i]);
  }
}
