package dev.wearline.models.learning;

import dev.wearline.models.life.RemainingLife;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Remaining life from an asset's sensor history, up to a cap: the mean of some networks over the
 * features of a {@link WearHistory}.
 *
 * @param spans in readings
 */
public record RemainingLifeModel(
    List<String> settings,
    List<String> sensors,
    double cap,
    Training training,
    List<Double> spans,
    SensorFusion fusion,
    Scaling scaling,
    Margins margins,
    List<Network> networks)
    implements Model {
  private static final double SMALL_SHARE = 0.1;

  public RemainingLifeModel {
    settings = List.copyOf(settings);
    sensors = List.copyOf(sensors);
    spans = List.copyOf(spans);
    networks = List.copyOf(networks);
    int features = WearHistory.featureCount(fusion.indexes(), spans.size());
    Shapes.require(
        cap > 0 && Double.isFinite(cap) && spans.stream().allMatch(span -> span > 0),
        "cap and spans");
    Shapes.require(
        fusion.inputs() == settings.size() + sensors.size()
            && fusion.regimes().settings().columns() == settings.size(),
        "sensors");
    Shapes.require(
        scaling.columns() == features
            && !networks.isEmpty()
            && networks.stream().allMatch(network -> network.inputs() == features),
        "networks");
  }

  @Override
  public List<String> inputs() {
    return Stream.concat(settings.stream(), sensors.stream()).toList();
  }

  public WearHistory newHistory() {
    return new WearHistory(fusion, spans);
  }

  /** The prediction at the last reading of a history that has at least one. */
  public RemainingLife predict(WearHistory history) {
    return margins.around(share(history.features(), Network::predict), cap);
  }

  /** The sensors whose drift since the asset was new takes most off its predicted life. */
  public List<Driver> drivers(WearHistory history) {
    double now = share(history.features(), Network::unbounded);
    return Driver.strongest(
        IntStream.range(settings.size(), fusion.inputs())
            .mapToObj(
                input ->
                    new Driver(
                        sensors.get(input - settings.size()),
                        history.drift(input) > 0 ? "up" : "down",
                        share(history.featuresWithLessDrift(input, SMALL_SHARE), Network::unbounded)
                            - now)));
  }

  private double share(double[] features, ToDoubleBiFunction<Network, double[]> output) {
    double[] scaled = scaling.apply(features);
    double sum = 0;
    for (Network network : networks) {
      sum += output.applyAsDouble(network, scaled);
    }
    return sum / networks.size();
  }
}
