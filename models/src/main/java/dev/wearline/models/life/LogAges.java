package dev.wearline.models.life;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;

/**
 * The terms of the log-likelihood of ln(age) = mu + sigma z, where mu is linear in some covariates.
 *
 * <p>A term at an age adds -leaving H + failed ln h, so an entry is a negative leaving. A term with
 * an upper end is for failures between the two, and adds failed ln(1 - exp(H - upper H)). The
 * parameters are mu's intercept and coefficients, and then ln(sigma) unless that is fixed.
 */
final class LogAges {
  private static final int LOG_AGE = 0;
  private static final int LEAVING = 1;
  private static final int FAILED = 2;
  private static final int LOG_UPPER = 3;

  /** The covariates follow a constant 1, which stands for the intercept. */
  private static final int DESIGN = 4;

  private final int coefficients;
  private final int width;
  private double[] terms = new double[0];
  private int end;

  LogAges(int covariates) {
    coefficients = covariates + 1;
    width = DESIGN + coefficients;
  }

  static LogAges of(SortedLives sample) {
    LogAges terms = new LogAges(0);
    double[] none = {};
    for (int i = 0; i < sample.steps.ages.length; i++) {
      terms.add(sample.steps.ages[i], sample.steps.counts[i], 0, none);
    }
    for (int i = 0; i < sample.failureAges.length; i++) {
      terms.add(sample.failureAges[i], 0, sample.failureCounts[i], none);
    }
    sample.intervals.forEach(
        lives -> terms.addInterval(lives.low(), lives.high(), lives.count(), none));
    return terms;
  }

  /** An age of 0 adds nothing. */
  void add(double age, double leaving, double failed, double[] covariates) {
    if (age > 0) {
      append(Math.log(age), leaving, failed, Double.NaN, covariates);
    }
  }

  void addInterval(double low, double high, double failed, double[] covariates) {
    append(Math.log(low), 0, failed, Math.log(high), covariates);
  }

  /** The fixed shape is NaN if there is none. */
  Optional<Peak> peak(Family family, double fixedShape) {
    double fixed = -Math.log(fixedShape);
    return Peak.find(at -> slope(family, at.toArray(), fixed), start(family, fixedShape));
  }

  /** Starts from the spread of the failures, with about as many expected as were seen. */
  private RealVector start(Family family, double fixedShape) {
    double failures = 0;
    double sum = 0;
    double squares = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int at = 0; at < end; at += width) {
      double log =
          Double.isNaN(terms[at + LOG_UPPER]) ? terms[at + LOG_AGE] : terms[at + LOG_UPPER];
      failures += terms[at + FAILED];
      sum += terms[at + FAILED] * log;
      squares += terms[at + FAILED] * log * log;
      highest = Math.max(highest, log);
    }
    double mean = sum / failures;
    double spread = Math.sqrt(Math.max(0, squares / failures - mean * mean));
    double sigma =
        Double.isNaN(fixedShape)
            ? Math.max(spread, Math.max(1e-3, (highest - mean) / 4))
            : 1 / fixedShape;
    double exposure = 0;
    for (int at = 0; at < end; at += width) {
      exposure += terms[at + LEAVING] * Math.exp((terms[at + LOG_AGE] - highest) / sigma);
    }
    double hazardAtMean =
        Math.min(2, Math.max(1e-200, failures / exposure * Math.exp((mean - highest) / sigma)));
    RealVector start = new ArrayRealVector(coefficients);
    start.setEntry(0, mean - sigma * family.valueAt(Double.isNaN(hazardAtMean) ? 1 : hazardAtMean));
    return Double.isNaN(fixedShape) ? start.append(Math.log(sigma)) : start;
  }

  private Peak.Slope slope(Family family, double[] parameters, double fixedLogSigma) {
    int size = parameters.length;
    double logSigma = size > coefficients ? parameters[coefficients] : fixedLogSigma;
    Term term = new Term(family, Math.exp(-logSigma));
    double value = 0;
    double[] gradient = new double[coefficients + 1];
    double[][] information = new double[coefficients + 1][coefficients + 1];
    for (int at = 0; at < end; at += width) {
      double mu = 0;
      for (int i = 0; i < coefficients; i++) {
        mu += parameters[i] * terms[at + DESIGN + i];
      }
      if (Double.isNaN(terms[at + LOG_UPPER])) {
        term.atAge(terms[at + LOG_AGE] - mu, terms[at + LEAVING], terms[at + FAILED]);
        value -= terms[at + FAILED] * (logSigma + terms[at + LOG_AGE]);
        gradient[coefficients] -= terms[at + FAILED];
      } else {
        term.between(terms[at + LOG_AGE] - mu, terms[at + LOG_UPPER] - mu, terms[at + FAILED]);
      }
      value += term.value;
      gradient[coefficients] += term.bySigma;
      information[coefficients][coefficients] -= term.bySigmaTwice;
      for (int i = 0; i < coefficients; i++) {
        double x = terms[at + DESIGN + i];
        gradient[i] += x * term.byMu;
        information[i][coefficients] -= x * term.byBoth;
        for (int j = i; j < coefficients; j++) {
          information[i][j] -= x * terms[at + DESIGN + j] * term.byMuTwice;
        }
      }
    }
    return new Peak.Slope(
        value,
        new ArrayRealVector(gradient, 0, size),
        MatrixUtils.createRealMatrix(information).getSubMatrix(0, size - 1, 0, size - 1));
  }

  private void append(
      double logAge, double leaving, double failed, double logUpper, double[] covariates) {
    if (end + width > terms.length) {
      terms = Arrays.copyOf(terms, Math.addExact(end + end / 2, 64 * width));
    }
    terms[end + LOG_AGE] = logAge;
    terms[end + LEAVING] = leaving;
    terms[end + FAILED] = failed;
    terms[end + LOG_UPPER] = logUpper;
    terms[end + DESIGN] = 1;
    System.arraycopy(covariates, 0, terms, end + DESIGN + 1, covariates.length);
    end += width;
  }

  /** One term's value on the scale of z, with its derivatives by mu and by ln(sigma). */
  private static final class Term {
    private final Family family;
    private final double shape;
    private final Family.Hazard hazard = new Family.Hazard();
    double value;
    double byMu;
    double bySigma;
    double byMuTwice;
    double byBoth;
    double bySigmaTwice;

    Term(Family family, double shape) {
      this.family = family;
      this.shape = shape;
    }

    void atAge(double pastMu, double leaving, double failed) {
      clear();
      add(pastMu * shape, leaving, failed);
    }

    /** First sums the cumulative hazard within the interval, and then applies the chain rule. */
    void between(double lowPastMu, double highPastMu, double failed) {
      atAge(highPastMu, -1, 0);
      if (Double.isFinite(lowPastMu)) {
        add(lowPastMu * shape, 1, 0);
      }
      if (value > 700) {
        clear();
        return;
      }
      double inverse = 1 / Math.expm1(value);
      byMuTwice = failed * inverse * (byMuTwice - (1 + inverse) * byMu * byMu);
      byBoth = failed * inverse * (byBoth - (1 + inverse) * byMu * bySigma);
      bySigmaTwice = failed * inverse * (bySigmaTwice - (1 + inverse) * bySigma * bySigma);
      byMu *= failed * inverse;
      bySigma *= failed * inverse;
      value = failed * Math.log(-Math.expm1(-value));
    }

    private void add(double z, double leaving, double failed) {
      family.hazardAt(z, hazard);
      double first = failed * hazard.slope - leaving * hazard.value;
      double second = failed * hazard.bend - leaving * hazard.value * hazard.slope;
      value += failed * hazard.log - leaving * hazard.cumulative;
      byMu -= first * shape;
      bySigma -= first * z;
      byMuTwice += second * shape * shape;
      byBoth += (second * z + first) * shape;
      bySigmaTwice += (second * z + first) * z;
    }

    private void clear() {
      value = 0;
      byMu = 0;
      bySigma = 0;
      byMuTwice = 0;
      byBoth = 0;
      bySigmaTwice = 0;
    }
  }
}
