package dev.wearline.transforms.predict;

import dev.wearline.models.binary.Packer;
import dev.wearline.models.binary.Unpacker;
import dev.wearline.models.learning.Driver;
import dev.wearline.models.learning.RemainingLifeModel;
import dev.wearline.models.learning.WearHistory;
import dev.wearline.models.life.RemainingLife;
import dev.wearline.transforms.decode.Role;
import dev.wearline.transforms.reading.Lifeline;
import dev.wearline.transforms.table.Table;
import dev.wearline.transforms.time.Micros;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.annotations.Internal;

/** The remaining life, from an asset's sensors so far. */
@Internal
public final class RemainingLifeKind implements ModelKind<RemainingLifeModel> {
  private static final double WARN_BELOW_SHARE_OF_CAP = 0.24;

  @Override
  public String name() {
    return "rul";
  }

  @Override
  public Class<RemainingLifeModel> type() {
    return RemainingLifeModel.class;
  }

  @Override
  public Table table() {
    return PredictionTables.REMAINING_LIFE;
  }

  @Override
  public boolean warnsBelow() {
    return true;
  }

  @Override
  public double usualThreshold(RemainingLifeModel model) {
    return WARN_BELOW_SHARE_OF_CAP * model.cap();
  }

  @Override
  public Supplier<Scorer> scorers(RemainingLifeModel model, double threshold) {
    return () -> new WearScorer(model, threshold, model.newHistory());
  }

  @Override
  public List<String> requiredFields(RemainingLifeModel model) {
    return Stream.concat(
            Stream.of(RequestFields.columnOf(Role.AGE, model)), model.inputs().stream())
        .toList();
  }

  @Override
  public boolean answersHistories() {
    return true;
  }

  @Override
  public Map<String, Object> answer(
      RemainingLifeModel model, List<? extends RequestFields> readings) {
    requireOldestFirst(model, readings);
    Lifeline<WearHistory> line = new Lifeline<>(model::newHistory, 0);
    for (int i = 0; i < readings.size(); i++) {
      RequestFields fields = readings.get(i);
      fields.renewedAt(model).ifPresent(line::renew);
      line.take(i * Micros.SECOND, /* hasAges= */ true, fields.age(model), /* hasClock= */ false);
      line.present()
          .add(
              line.age(),
              model.inputs().stream().mapToDouble(name -> fields.number(name, true)).toArray());
      if (fields.marksAFailure(model)) {
        line.renew(i * Micros.SECOND);
      }
    }
    WearHistory history = line.present();
    Map<String, Object> answer = describe(history.age(), model.predict(history));
    answer.put("drivers", model.drivers(history).stream().map(Driver::input).toList());
    return answer;
  }

  /** Without this, a history that was sent newest first would get a wrong answer. */
  private static void requireOldestFirst(
      RemainingLifeModel model, List<? extends RequestFields> readings) {
    List<Double> ages = readings.stream().map(fields -> fields.age(model)).toList();
    int[] falls =
        IntStream.range(1, ages.size()).filter(i -> ages.get(i) < ages.get(i - 1)).toArray();
    if (falls.length
        > IntStream.range(1, ages.size()).filter(i -> ages.get(i) > ages.get(i - 1)).count()) {
      throw readings
          .get(falls[0])
          .refusal(
              "feature "
                  + RequestFields.columnOf(Role.AGE, model)
                  + " falls; send the oldest reading first");
    }
  }

  @Override
  public Map<String, Object> card(RemainingLifeModel model) {
    return Map.of("cap", model.cap());
  }

  /** The start of any answer that gives a remaining life. */
  public static Map<String, Object> describe(double age, RemainingLife life) {
    Map<String, Object> answer = new LinkedHashMap<>();
    answer.put("age", age);
    answer.put("rul", life.expected());
    answer.put("rul_low", life.low());
    answer.put("rul_high", life.high());
    return answer;
  }

  private record WearScorer(RemainingLifeModel model, double threshold, WearHistory history)
      implements Scorer {
    @Override
    public void score(ScoringStep step) {
      history.add(step.age(), step.values());
      RemainingLife life = model.predict(history);
      step.row(life.expected(), life.low(), life.high(), null, null);
      if (life.expected() < threshold) {
        step.warn(
            "rul",
            1 - life.expected() / model.cap(),
            () ->
                String.format(
                    Locale.ROOT,
                    "The remaining life is about %.1f (%.1f to %.1f)%s",
                    life.expected(),
                    life.low(),
                    life.high(),
                    ScoringStep.describe(model.drivers(history))));
      }
    }

    @Override
    public void pack(Packer out) {
      history.pack(out);
    }

    @Override
    public void restore(Unpacker in) {
      history.restore(in);
    }
  }
}
