package io.smclab.random;

import static io.smclab.numerics.Kernels.at;
import static io.smclab.numerics.Kernels.log;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;

import io.smclab.numerics.Binary;
import io.smclab.numerics.Kernels;

/**
 * Samplers and log-densities for a whole cloud, with arguments that may differ by particle.
 *
 * <p>Each argument is an array with a value for each of the first n particles, or of length 1 for a
 * value that all share. A particle whose arguments are out of range gets NaN, and the others are
 * served as usual. Nothing is allocated: the caller lends {@link #WORK_ROWS} arrays of at least n
 * elements. The output must be distinct from every other array.
 */
public enum Law {
  /** The mean and the standard deviation. */
  NORMAL("a finite mean and a finite sd above 0"),
  /** The mean and the standard deviation of the logarithm. */
  LOG_NORMAL("a finite mean and a finite sd above 0"),
  /** The centre, the scale and the degrees of freedom. */
  STUDENT_T("a finite centre, and a finite scale and df above 0"),
  /** The centre and the scale. */
  LAPLACE("a finite centre and a finite scale above 0"),
  /** The centre and the scale. */
  CAUCHY("a finite centre and a finite scale above 0"),
  /** The shape and the scale. */
  GAMMA("a finite shape and scale above 0"),
  /** The shape and the scale. */
  INVERSE_GAMMA("a finite shape and scale above 0"),
  /** The mean. */
  EXPONENTIAL("a finite mean above 0"),
  /** The two shapes. */
  BETA("two finite shapes above 0"),
  /** The two ends. */
  UNIFORM("two finite ends, the lower one first"),
  /** The mean. */
  POISSON("a finite mean of 0 or more"),
  /** Poisson's law by the logarithm of its mean, which saves taking it. */
  POISSON_LOG("a finite mean of 0 or more"),
  /** The chance of a 1. */
  BERNOULLI("a chance from 0 to 1"),
  /** The number of trials and the chance. */
  BINOMIAL("a whole number of trials from 0 to 2^53, and a chance from 0 to 1"),
  /** The mean and the size. The variance is mean + mean^2 / size. */
  NEGATIVE_BINOMIAL("a finite mean of 0 or more, and a finite size above 0"),
  /** One argument for the chance of each of the values 1, 2 and so on. */
  CATEGORICAL("chances of 0 or more that sum to 1");

  /** The number of work arrays that a call needs. */
  public static final int WORK_ROWS = 4;

  private static final double SUM_TOLERANCE = 1e-6;

  private final String requirement;

  Law(String requirement) {
    this.requirement = requirement;
  }

  /** What the arguments must be, in words for an error message. */
  public String requirement() {
    return requirement;
  }

  /** Whether the values are whole numbers. */
  public boolean isDiscrete() {
    return compareTo(POISSON) >= 0;
  }

  /**
   * Draws a value for each particle. A law with no spread, such as a normal with an sd of 0 or a
   * gamma with a shape of 0, may be sampled although it has no density.
   *
   * @return the first particle that got NaN, or -1 if none did
   */
  public int sample(
      RandomStream random, double[][] arguments, double[] out, double[][] work, int n) {
    double[] first = arguments[0];
    switch (this) {
      case NORMAL, LOG_NORMAL -> normals(random, first, arguments[1], out, n);
      case BINOMIAL -> Counts.binomials(random, first, arguments[1], out, work, n);
      default -> {
        for (int i = 0; i < n; i++) {
          out[i] = admits(arguments, i, true) ? draw(random, arguments, i) : NaN;
        }
      }
    }
    if (this == LOG_NORMAL || this == POISSON_LOG) {
      Kernels.exp(out, out, n);
    }
    if (this == POISSON || this == POISSON_LOG || this == NEGATIVE_BINOMIAL) {
      System.arraycopy(out, 0, work[WORK_ROWS - 1], 0, n);
      Counts.poissons(random, work[WORK_ROWS - 1], out, work, n);
    }
    return Double.isNaN(Kernels.sum(out, n)) ? firstNaN(out, n) : -1;
  }

  /**
   * Writes each particle's log-density at x, which like an argument may be shared. It is minus
   * infinity outside the support, and NaN at an x of NaN.
   *
   * @return the first particle that got NaN, or -1 if none did
   */
  public int logDensity(double[] x, double[][] arguments, double[] out, double[][] work, int n) {
    boolean written = n > 1 && BulkDensities.write(this, x, arguments, out, work, n);
    if (written && Double.isFinite(Kernels.sum(out, n))) {
      return -1;
    }
    for (int i = 0; i < n; i++) {
      if (!written || !Double.isFinite(out[i])) {
        double value = at(x, i);
        out[i] =
            admits(arguments, i, false) && !Double.isNaN(value)
                ? logDensity(value, arguments, i)
                : NaN;
      }
    }
    return firstNaN(out, n);
  }

  private static int firstNaN(double[] values, int n) {
    for (int i = 0; i < n; i++) {
      if (Double.isNaN(values[i])) {
        return i;
      }
    }
    return -1;
  }

  // A mean of counts that has overflowed still has a density, of zero.
  private boolean admits(double[][] arguments, int i, boolean drawing) {
    double a = at(arguments[0], i);
    double b = arguments.length > 1 ? at(arguments[1], i) : 0;
    return switch (this) {
      case NORMAL, LOG_NORMAL, LAPLACE, CAUCHY -> Double.isFinite(a) && isSpread(b, drawing);
      case STUDENT_T ->
          Double.isFinite(a) && isSpread(b, drawing) && isSpread(at(arguments[2], i), false);
      case GAMMA -> isSpread(a, drawing) && isSpread(b, drawing);
      case INVERSE_GAMMA, BETA -> isSpread(a, false) && isSpread(b, false);
      case EXPONENTIAL -> isSpread(a, drawing);
      case UNIFORM -> isSpread(b - a, drawing);
      case POISSON -> a >= 0;
      case POISSON_LOG -> !Double.isNaN(a);
      case BERNOULLI -> a >= 0 && a <= 1;
      case BINOMIAL -> Counts.isCount(a) && b >= 0 && b <= 1;
      case NEGATIVE_BINOMIAL -> a >= 0 && isSpread(b, false);
      case CATEGORICAL -> Math.abs(total(arguments, i) - 1) <= SUM_TOLERANCE;
    };
  }

  private static boolean isSpread(double x, boolean orZero) {
    return (x > 0 && x <= Double.MAX_VALUE) || (orZero && x == 0);
  }

  private static double total(double[][] chances, int i) {
    double total = 0;
    for (double[] chance : chances) {
      total += at(chance, i) >= 0 ? at(chance, i) : NaN;
    }
    return total;
  }

  private void normals(RandomStream random, double[] mean, double[] sd, double[] out, int n) {
    random.normals(out, n);
    Binary.MULTIPLY.apply(out, sd, out, n);
    Binary.ADD.apply(out, mean, out, n);
    if (Double.isFinite(Kernels.sum(out, n)) && Kernels.min(sd, Math.min(n, sd.length)) >= 0) {
      return;
    }
    for (int i = 0; i < n; i++) {
      out[i] = Double.isFinite(at(mean, i)) && isSpread(at(sd, i), true) ? out[i] : NaN;
    }
  }

  // For the laws that end in a Poisson draw, this gives that draw's argument.
  private double draw(RandomStream random, double[][] arguments, int i) {
    double a = at(arguments[0], i);
    double b = arguments.length > 1 ? at(arguments[1], i) : 0;
    return switch (this) {
      case STUDENT_T -> b == 0 ? a : a + b * student(random, at(arguments[2], i));
      case LAPLACE -> a + b * Math.copySign(random.exponential(), random.uniform() - 0.5);
      case CAUCHY -> a + b * cauchy(random);
      case GAMMA -> a == 0 ? 0 : b * random.gamma(a);
      case INVERSE_GAMMA -> b / random.gamma(a);
      case EXPONENTIAL -> a * random.exponential();
      case BETA -> random.beta(a, b);
      case UNIFORM -> a + (b - a) * random.uniform();
      case POISSON, POISSON_LOG -> a;
      case BERNOULLI -> random.uniform() < a ? 1 : 0;
      case NEGATIVE_BINOMIAL -> a * (random.gamma(b) / b);
      case CATEGORICAL -> category(random, arguments, i);
      case NORMAL, LOG_NORMAL, BINOMIAL -> throw new AssertionError(this + " is drawn in bulk");
    };
  }

  private static double cauchy(RandomStream random) {
    double numerator = random.normal();
    return numerator / random.normal();
  }

  private static double student(RandomStream random, double df) {
    return random.normal() * Math.sqrt(df / 2 / random.gamma(df / 2));
  }

  private static int category(RandomStream random, double[][] chances, int i) {
    double rest = random.uniform() * total(chances, i);
    int chosen = 0;
    for (int k = 0; k < chances.length && rest >= 0; k++) {
      double chance = at(chances[k], i);
      chosen = chance > 0 ? k : chosen; // rounding must not select a chance of zero
      rest -= chance;
    }
    return chosen + 1;
  }

  private double logDensity(double x, double[][] arguments, int i) {
    if (isDiscrete() ? !Densities.isWhole(x) : Double.isInfinite(x)) {
      return NEGATIVE_INFINITY;
    }
    double a = at(arguments[0], i);
    double b = arguments.length > 1 ? at(arguments[1], i) : 0;
    return switch (this) {
      case NORMAL -> Densities.normal(x - a, b);
      case LOG_NORMAL -> x > 0 ? Densities.normal(log(x) - a, b) - log(x) : NEGATIVE_INFINITY;
      case STUDENT_T -> {
        double df = at(arguments[2], i);
        yield Densities.studentPeak(df) - Densities.studentFall((x - a) / b, df) - log(b);
      }
      case LAPLACE -> -Math.abs(x - a) / b - log(2 * b);
      case CAUCHY -> -Densities.studentFall((x - a) / b, 1) - log(Math.PI * b);
      case GAMMA -> Densities.gamma(x, a, b);
      case INVERSE_GAMMA -> Densities.inverseGamma(x, a, b);
      case EXPONENTIAL -> x >= 0 ? -x / a - log(a) : NEGATIVE_INFINITY;
      case BETA -> Densities.beta(x, a, b);
      case UNIFORM -> x >= a && x <= b ? -log(b - a) : NEGATIVE_INFINITY;
      case POISSON -> Densities.poissonTerm(x, a);
      case POISSON_LOG -> Densities.poissonOfLog(x, a, Kernels.exp(a));
      case BERNOULLI -> x == 0 ? Kernels.log1p(-a) : x == 1 ? log(a) : NEGATIVE_INFINITY;
      case BINOMIAL -> x <= a ? Densities.binomialTerm(x, a - x, b, 1 - b) : NEGATIVE_INFINITY;
      case NEGATIVE_BINOMIAL -> Densities.negativeBinomial(x, a, b);
      case CATEGORICAL ->
          x >= 1 && x <= arguments.length ? log(at(arguments[(int) x - 1], i)) : NEGATIVE_INFINITY;
    };
  }
}
