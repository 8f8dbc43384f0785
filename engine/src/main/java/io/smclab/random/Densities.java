package io.smclab.random;

import static io.smclab.numerics.Kernels.log;
import static io.smclab.numerics.internal.Special.LOG_ROOT_TWO_PI;
import static java.lang.Double.NEGATIVE_INFINITY;

import io.smclab.numerics.internal.Special;

/**
 * Log-densities at one point, for arguments that are in range. Those with gamma functions are put
 * in terms of Poisson's, whose saddle-point form does not cancel at huge arguments (Loader, 2000).
 */
final class Densities {
  /** Up to here the textbook formulas lose less than 1e-10 to cancellation. */
  static final double MODERATE = 1e4;

  // Beyond this size a negative binomial is nearer to Poisson's law than to its own rounded
  // formula.
  private static final double POISSON_SIZE = 1e20;

  private Densities() {}

  /** log(mean^x e^-mean / Gamma(x + 1)), for any x from zero. */
  static double poissonTerm(double x, double mean) {
    if (x == 0 || mean == Double.POSITIVE_INFINITY) {
      return 0 - mean;
    }
    if (x <= MODERATE) {
      return x * log(mean) - mean - Special.logGamma(x + 1);
    }
    return -Special.deviance(x, mean) - Special.stirlingError(x) - 0.5 * log(x) - LOG_ROOT_TWO_PI;
  }

  /** The log of the binomial probability, for successes and failures that need not be whole. */
  static double binomialTerm(double successes, double failures, double p, double q) {
    double trials = successes + failures;
    return poissonTerm(successes, trials * p)
        + poissonTerm(failures, trials * q)
        - poissonTerm(trials, trials);
  }

  static boolean isWhole(double x) {
    return x >= 0 && x <= Double.MAX_VALUE && x == Math.rint(x);
  }

  static double poissonOfLog(double x, double logMean, double mean) {
    // A mean that underflows still has its logarithm.
    return mean == 0 && x > 0 ? x * logMean - Special.logGamma(x + 1) : poissonTerm(x, mean);
  }

  static double negativeBinomial(double x, double mean, double size) {
    if (mean == 0 || mean == Double.POSITIVE_INFINITY || size > POISSON_SIZE) {
      return poissonTerm(x, mean);
    }
    if (x == 0) {
      return -size * Special.log1p(mean / size);
    }
    double sum = size + mean;
    return binomialTerm(size, x, size / sum, mean / sum) + log(size / (size + x));
  }

  static double normal(double deviation, double sd) {
    double z = deviation / sd;
    return -0.5 * z * z - log(sd) - LOG_ROOT_TWO_PI;
  }

  /** The log-density of the standard t at zero. */
  static double studentPeak(double df) {
    double half = df / 2;
    return (half * Special.log1p(1 / df) - 0.5)
        + (Special.stirlingError(half + 0.5) - Special.stirlingError(half))
        - LOG_ROOT_TWO_PI;
  }

  /** How far the log-density of the standard t at z is below its peak. */
  static double studentFall(double z, double df) {
    double ratio = z * z / df;
    return (df + 1)
        / 2
        * (ratio <= Double.MAX_VALUE ? Special.log1p(ratio) : 2 * log(Math.abs(z)) - log(df));
  }

  static double gamma(double x, double shape, double scale) {
    if (x <= 0) {
      return x < 0 ? NEGATIVE_INFINITY : atZero(shape, -log(scale));
    }
    return poissonOfLog(shape, log(x) - log(scale), x / scale) + log(shape) - log(x);
  }

  static double inverseGamma(double x, double shape, double scale) {
    return x <= 0
        ? NEGATIVE_INFINITY
        : poissonOfLog(shape, log(scale) - log(x), scale / x) + log(shape) - log(x);
  }

  static double beta(double x, double a, double b) {
    if (x <= 0 || x >= 1) {
      return x == 0 ? atZero(a, log(b)) : x == 1 ? atZero(b, log(a)) : NEGATIVE_INFINITY;
    }
    return binomialTerm(a, b, x, 1 - x) + log(a / (a + b) * b) - log(x * (1 - x));
  }

  // The limit of a density that behaves as x^(shape - 1).
  private static double atZero(double shape, double whenFlat) {
    return shape == 1 ? whenFlat : shape < 1 ? Double.POSITIVE_INFINITY : NEGATIVE_INFINITY;
  }
}
