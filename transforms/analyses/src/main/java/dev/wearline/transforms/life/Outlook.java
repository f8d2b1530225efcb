package dev.wearline.transforms.life;

import java.util.ArrayList;
import java.util.List;

/**
 * What scoring remembers of one life: whether it has raised its alert, and its forecasts for the
 * backtest.
 */
final class Outlook {
  final List<Backtest.Forecast> forecasts = new ArrayList<>(0);
  boolean warned;

  /** The highest age that was scored. Only lives from a log need it. */
  double highestAge = Double.NaN;

  void clear() {
    forecasts.clear();
    warned = false;
    highestAge = Double.NaN;
  }
}
