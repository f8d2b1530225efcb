package dev.wearline.models.learning;

/**
 * Weights that make up for censored rows. A failure shows even if the watch would have ended before
 * the horizon, but a survival does not. So a failing row counts only by the chance that its watch
 * would have lasted, by Kaplan and Meier's estimate among rows of about its age.
 */
final class Censoring {
  private static final int STEPS = 8;

  private final float[] ageEdges;

  /**
   * By age and by step of the horizon, the rows whose lives end there, and those that are censored.
   */
  private final double[][] ending = new double[Bins.MOST][STEPS + 1];

  private final double[][] censored = new double[Bins.MOST][STEPS + 1];

  Censoring(float[] ageEdges) {
    this.ageEdges = ageEdges;
  }

  /** What is left is in horizons. */
  void add(double age, double left, boolean isCensored, double weight) {
    int bin = Bins.placeOf(ageEdges, (float) age);
    ending[bin][stepOf(left)] += weight;
    censored[bin][stepOf(left)] += isCensored ? weight : 0;
  }

  double weightOfFailing(double age, double left) {
    int bin = Bins.placeOf(ageEdges, (float) age);
    double weight = 1;
    // One more row at risk keeps a lone censored one from ruling out an age.
    double atRisk = 1 + ending[bin][STEPS];
    for (int step = STEPS - 1; step >= stepOf(left); step--) {
      atRisk += ending[bin][step];
      weight *= 1 - censored[bin][step] / atRisk;
    }
    return weight;
  }

  private static int stepOf(double left) {
    return (int) Math.min(STEPS, left * STEPS + 1e-6);
  }
}
