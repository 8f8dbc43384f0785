package io.smclab.models;

import static io.smclab.models.LevyVolatility.DELTA;
import static io.smclab.models.LevyVolatility.GAMMA;
import static io.smclab.models.LevyVolatility.INTEGRATED;
import static io.smclab.models.LevyVolatility.KAPPA;
import static io.smclab.models.LevyVolatility.LAMBDA;
import static io.smclab.models.LevyVolatility.SPOT;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import org.hipparchus.special.Gamma;

/**
 * The jumps of the tempered stable process. In units of 2 gamma^(-1/kappa), a step has on average c
 * x^-kappa e^-x jumps above x, where c = lambda kappa delta gamma / Gamma(1 - kappa). So they are
 * the jumps of a stable process, each cut down to an exponential variate: one series in place of
 * the customary series and its compound Poisson part.
 *
 * <p>The stable jumps above a level are simulated, for the whole cloud at once, and dealt out to
 * the particles at random. What the others add is drawn with its exact mean and variance.
 */
final class LevyJumps {
  private static final int BATCH = 512;
  // Bounds on the mean number of jumps, as multiples of the terms.
  private static final double LEAST_IN_A_STEP = 1.0 / 40;
  private static final double MOST_IN_A_STEP = 10;
  private static final double MOST_AT_THE_START = 100;
  // Sizes stop at 1e100, where the likelihood is nil, so that no arithmetic overflows.
  private static final double LOG_LARGEST = 230;
  private static final double COMPLETE_GAMMA_BEYOND = 40;
  private static final double SLOW_DECAY = 1e-3;
  private static final double NO_DECAY = 1e-7;
  private static final ThreadLocal<double[]> LATEST_LOG_GAMMA =
      ThreadLocal.withInitial(() -> new double[] {Double.NaN, Double.NaN});

  private LevyJumps() {}

  /** The mean of exp(-lambda r) over a step. */
  static double meanDecay(double lambda) {
    return lambda < SLOW_DECAY
        ? 1 - lambda * (1.0 / 2 - lambda * (1.0 / 6 - lambda / 24))
        : (1 - Kernels.exp(-lambda)) / lambda;
  }

  private static double logUnit(Step step) {
    return Kernels.log(2) - Kernels.log(step.parameter(GAMMA)) / step.parameter(KAPPA);
  }

  // The log of delta gamma / Gamma(1 - kappa).
  private static double logIntensity(Step step) {
    return Kernels.log(step.parameter(DELTA))
        + Kernels.log(step.parameter(GAMMA))
        - rememberedLogGamma(1 - step.parameter(KAPPA));
  }

  // The library's function allocates, and its argument is the same at every step of a filter.
  private static double rememberedLogGamma(double x) {
    double[] latest = LATEST_LOG_GAMMA.get();
    if (latest[0] != x) {
      latest[0] = x;
      latest[1] = Gamma.logGamma(x);
    }
    return latest[1];
  }

  // Within its bounds, the mean number of stable jumps above 2^(-1 - 1/kappa), at most a quarter of
  // the unit. What lies below that is a small part of the mean, and a smaller one of the variance.
  private static double meanCount(double logIntensity, double kappa, double least, double most) {
    return Math.max(
        least, Math.min(most, Kernels.exp(logIntensity + (1 + kappa) * Kernels.log(2))));
  }

  /** Adds one step's jumps to the variance at its end, and to the variance's integral. */
  static void addStep(Step step, int terms, Cloud cloud) {
    double kappa = step.parameter(KAPPA);
    double logC = logIntensity(step) + Kernels.log(kappa) + Kernels.log(step.parameter(LAMBDA));
    // A step brings lambda kappa jumps above a level for each one in the stationary law.
    double share = Math.max(LEAST_IN_A_STEP, Math.min(1, step.parameter(LAMBDA) * kappa));
    double count = meanCount(logC, kappa, share * terms, MOST_IN_A_STEP * terms);
    double logCount = Kernels.log(count);
    double logLevel = (logC - logCount) / kappa;
    double logUnit = logUnit(step);
    for (long left = step.random().poisson(count * cloud.size()); left > 0; left -= BATCH) {
      addBatch(step, logLevel, logUnit, (int) Math.min(left, BATCH), cloud);
    }
    // Of the others, (c x^-kappa - count) e^-x exceed x, for x below the level.
    double logMean =
        logDifference(
            logC + logLowerGamma(1 - kappa, logLevel), logCount + logLowerGamma(1, logLevel));
    double logVariance =
        Kernels.log(2)
            + logDifference(
                logC + logLowerGamma(2 - kappa, logLevel), logCount + logLowerGamma(2, logLevel));
    addRemainder(
        step, logMean + logUnit, Kernels.exp(Math.min(50, logVariance - 2 * logMean)), cloud);
  }

  private static void addBatch(Step step, double logLevel, double logUnit, int count, Cloud cloud) {
    RandomStream random = step.random();
    double lambda = step.parameter(LAMBDA);
    double[] sizes = stableJumps(step, logLevel + logUnit, count);
    // A jump of age r at the end of the step has decayed to exp(-lambda r), and left its integral.
    double[] integrals = step.scratch(2, BATCH);
    double[] decays = step.scratch(3, BATCH);
    random.uniforms(integrals, count);
    Kernels.exp(-lambda, integrals, 0, decays, count);
    if (lambda > NO_DECAY) {
      Kernels.linear(-1 / lambda, decays, 1 / lambda, integrals, count);
    }
    double[] owners = step.scratch(1, BATCH);
    random.uniforms(owners, count);
    double[] spot = cloud.component(SPOT);
    double[] integrated = cloud.component(INTEGRATED);
    double particles = cloud.size();
    // An exponential that a jump has not used up is exponential again, so one serves until it cuts.
    double unit = Kernels.exp(Math.min(LOG_LARGEST, logUnit));
    double cut = unit * random.exponential();
    for (int j = 0; j < count; j++) {
      double size = sizes[j];
      if (size < cut) {
        cut -= size;
      } else {
        size = cut;
        cut = unit * random.exponential();
      }
      int owner = (int) (owners[j] * particles);
      spot[owner] += size * decays[j];
      integrated[owner] += size * Math.abs(integrals[j]); // rounding may have crossed zero
    }
  }

  // Pareto variates above a level.
  private static double[] stableJumps(Step step, double logLevel, int count) {
    double[] sizes = step.scratch(0, BATCH);
    step.random().exponentials(sizes, count);
    Kernels.exp(1 / step.parameter(KAPPA), sizes, logLevel, sizes, count);
    return sizes;
  }

  // Two lumps, one at the end of the step and one of an age chosen so that the variance and its
  // integral get their exact means, variances and covariance.
  private static void addRemainder(
      Step step, double logMean, double relativeVariance, Cloud cloud) {
    double lambda = step.parameter(LAMBDA);
    double decay = meanDecay(lambda);
    boolean slow = lambda < SLOW_DECAY;
    double first = slow ? 1.0 / 2 - lambda * (1.0 / 6 - lambda / 24) : (1 - decay) / lambda;
    double second =
        slow
            ? 1.0 / 3 - lambda * (1.0 / 4 - lambda * 7 / 60)
            : (1 - 2 * decay + meanDecay(2 * lambda)) / lambda / lambda;
    double integral = second / first;
    double share = Math.min(1 - 1e-15, first / integral);
    int n = cloud.size();
    double[] lump = logNormals(step, logMean, relativeVariance, share, n);
    Kernels.addScaled(Math.max(0, 1 - lambda * integral), lump, cloud.component(SPOT), n);
    Kernels.addScaled(integral, lump, cloud.component(INTEGRATED), n);
    Kernels.addScaled(
        1, logNormals(step, logMean, relativeVariance, 1 - share, n), cloud.component(SPOT), n);
  }

  // Variates with a share of the remainder's mean, and the same share of its variance.
  private static double[] logNormals(
      Step step, double logMean, double relativeVariance, double share, int n) {
    double variance = Kernels.log(1 + relativeVariance / share);
    double[] values = step.scratch(0, n);
    step.random().normals(values, n);
    Kernels.exp(
        Math.sqrt(variance),
        values,
        Math.min(LOG_LARGEST, logMean + Kernels.log(share)) - variance / 2,
        values,
        n);
    return values;
  }

  /**
   * Draws from the stationary law, whose jumps are stable ones kept with chance e^-x. Those below
   * the level make a gamma variate, as all of them do when kappa tends to zero.
   */
  static void sampleStationary(Step step, int terms, double[] out, int n) {
    RandomStream random = step.random();
    double kappa = step.parameter(KAPPA);
    double logC = logIntensity(step);
    double count = meanCount(logC, kappa, terms, MOST_AT_THE_START * terms);
    double logLevel = (logC - Kernels.log(count)) / kappa;
    double logUnit = logUnit(step);
    double logMean = logC + Kernels.log(kappa) + logLowerGamma(1 - kappa, logLevel);
    double logVariance = logC + Kernels.log(kappa) + logLowerGamma(2 - kappa, logLevel);
    double shape =
        Kernels.exp(Math.max(-LOG_LARGEST, Math.min(LOG_LARGEST, 2 * logMean - logVariance)));
    double mean = Kernels.exp(Math.min(LOG_LARGEST, logMean + logUnit));
    for (int i = 0; i < n; i++) {
      out[i] = random.gamma(shape) / shape * mean;
    }
    double unit = Kernels.exp(Math.min(LOG_LARGEST, logUnit));
    for (long left = random.poisson(count * n); left > 0; left -= BATCH) {
      int batch = (int) Math.min(left, BATCH);
      double[] sizes = stableJumps(step, logLevel + logUnit, batch);
      for (int j = 0; j < batch; j++) {
        if (sizes[j] < unit * random.exponential()) {
          out[random.index(n)] += sizes[j];
        }
      }
    }
  }

  // log(e^a - e^b), for a difference that is positive but for rounding.
  private static double logDifference(double a, double b) {
    return a + Kernels.log(Math.max(1e-16, 1 - Kernels.exp(b - a)));
  }

  // The lower incomplete gamma function, by logarithms, since x itself often underflows.
  private static double logLowerGamma(double a, double logX) {
    double x = Kernels.exp(logX);
    if (x > COMPLETE_GAMMA_BEYOND) {
      return Gamma.logGamma(a);
    }
    double term = 1 / a;
    double sum = term;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x / (a + k);
      sum += term;
    }
    return a * logX - x + Kernels.log(sum);
  }
}
