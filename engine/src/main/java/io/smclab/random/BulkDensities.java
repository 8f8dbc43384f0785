package io.smclab.random;

import static io.smclab.numerics.internal.Special.LOG_ROOT_TWO_PI;
import static io.smclab.random.Densities.MODERATE;

import io.smclab.numerics.Binary;
import io.smclab.numerics.Kernels;

/**
 * The common log-densities in a few passes of the kernels. A pass need not handle an edge or an
 * argument out of range, so long as it leaves no finite number there: {@link Law} works those out
 * one by one.
 */
final class BulkDensities {
  private BulkDensities() {}

  /** Writes the log-densities, or returns false if there is no fast way for these arguments. */
  static boolean write(
      Law law, double[] x, double[][] arguments, double[] out, double[][] work, int n) {
    double[] first = arguments[0];
    boolean count =
        x.length == 1 && first.length > 1 && Densities.isWhole(x[0]) && x[0] <= MODERATE;
    if (law == Law.NORMAL) {
      normal(x, first, arguments[1], out, work[0], n);
    } else if (law == Law.STUDENT_T && isModerate(arguments[2])) {
      student(x, first, arguments[1], arguments[2][0], out, work[0], n);
    } else if (law == Law.POISSON && count) {
      Kernels.log(first, out, n);
      Kernels.linear(x[0], out, -1, first, -Kernels.logGamma(x[0] + 1), out, n);
    } else if (law == Law.POISSON_LOG && count) {
      Kernels.exp(first, out, n);
      Kernels.linear(x[0], first, -1, out, -Kernels.logGamma(x[0] + 1), out, n);
    } else if (law == Law.NEGATIVE_BINOMIAL && count && isModerate(arguments[1])) {
      negativeBinomial(x[0], first, arguments[1][0], out, work[0], n);
    } else {
      return false;
    }
    return true;
  }

  private static boolean isModerate(double[] shared) {
    return shared.length == 1 && shared[0] >= 1 / MODERATE && shared[0] <= MODERATE;
  }

  private static void normal(
      double[] x, double[] mean, double[] sd, double[] out, double[] work, int n) {
    standardSquares(x, mean, sd, out, n);
    lessLogScale(-0.5, out, -LOG_ROOT_TWO_PI, sd, work, n);
  }

  private static void student(
      double[] x, double[] centre, double[] scale, double df, double[] out, double[] work, int n) {
    standardSquares(x, centre, scale, out, n);
    Kernels.linear(1 / df, out, 1, out, n);
    Kernels.log(out, out, n);
    lessLogScale(-(df + 1) / 2, out, Densities.studentPeak(df), scale, work, n);
  }

  private static void standardSquares(
      double[] x, double[] centre, double[] scale, double[] out, int n) {
    Binary.SUBTRACT.apply(x, centre, out, n);
    Binary.DIVIDE.apply(out, scale, out, n);
    Kernels.multiply(out, out, out, n);
  }

  // values = a values + b - log(scale)
  private static void lessLogScale(
      double a, double[] values, double b, double[] scale, double[] work, int n) {
    if (scale.length == 1) {
      Kernels.linear(a, values, b - Kernels.log(scale[0]), values, n);
    } else {
      Kernels.log(scale, work, n);
      Kernels.linear(a, values, -1, work, b, values, n);
    }
  }

  private static void negativeBinomial(
      double x, double[] mean, double size, double[] out, double[] work, int n) {
    double constant =
        Kernels.logGamma(x + size)
            - Kernels.logGamma(size)
            - Kernels.logGamma(x + 1)
            - x * Kernels.log(size);
    Kernels.linear(1 / size, mean, 1, work, n);
    Kernels.log(work, work, n);
    Kernels.log(mean, out, n);
    Kernels.linear(x, out, -(x + size), work, constant, out, n);
  }
}
