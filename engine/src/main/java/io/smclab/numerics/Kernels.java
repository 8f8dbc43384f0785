package io.smclab.numerics;

import io.smclab.numerics.internal.Elementary;
import io.smclab.numerics.internal.Provider;
import io.smclab.numerics.internal.Special;
import java.util.Optional;

/**
 * Operations on the first {@code n} elements of arrays, with the same bits on every machine. An
 * output array may be one of the inputs.
 */
public final class Kernels {
  /** Raised whenever a release gives other bits for the same cell. */
  public static final int NUMERICS_VERSION = 1;

  private static final double TWO_PI = 2 * Math.PI;

  // The fused exp rounds its offset before a x cancels it: at 1e19, by more than exp's whole range.
  private static final double LARGEST_FUSED_OFFSET = 1e4;

  private Kernels() {}

  /** Which kernels run: {@code scalar}, or {@code vector-} and the width in bits. */
  public static String description() {
    return Provider.KERNELS.name();
  }

  /** Why the scalar kernels run, if they do. */
  public static Optional<String> fallbackReason() {
    return Provider.fallbackReason();
  }

  /** e^x, to a relative error of (4 + |x|) 2e-16. It is zero or infinite where |x| exceeds 707. */
  public static double exp(double x) {
    return Elementary.exp(x);
  }

  /** The natural logarithm, within 3 ulp. */
  public static double log(double x) {
    return Elementary.log(x);
  }

  /** log(1 + x), accurate near zero too. */
  public static double log1p(double x) {
    return Special.log1p(x);
  }

  /** e^x - 1, accurate near zero too. */
  public static double expm1(double x) {
    return Special.expm1(x);
  }

  /** log |Gamma(x)|, to within 1e-14 times the larger of 1 and its size. */
  public static double logGamma(double x) {
    return Special.logGamma(x);
  }

  /** The log-density of a normal law. */
  public static double logNormalDensity(double x, double mean, double variance) {
    return Math.fma((x - mean) * (x - mean), -0.5 / variance, -0.5 * log(TWO_PI * variance));
  }

  /** out = log N(x; mean, variance). */
  public static void logNormalDensity(
      double[] x, double mean, double variance, double[] out, int n) {
    Provider.KERNELS.quadratic(x, mean, -0.5 / variance, -0.5 * log(TWO_PI * variance), out, 0, n);
  }

  /** out = a (x - centre)^2 + b. */
  public static void quadratic(double[] x, double centre, double a, double b, double[] out, int n) {
    Provider.KERNELS.quadratic(x, centre, a, b, out, 0, n);
  }

  /** out = exp(x). */
  public static void exp(double[] x, double[] out, int n) {
    Provider.KERNELS.exp(1, x, 0, out, 0, n);
  }

  /** out = exp(a x + b). */
  public static void exp(double a, double[] x, double b, double[] out, int n) {
    if (Math.abs(b) > LARGEST_FUSED_OFFSET) {
      linear(a, x, b, out, n);
      exp(out, out, n);
    } else {
      Provider.KERNELS.exp(a, x, b, out, 0, n);
    }
  }

  /** out = log(x). */
  public static void log(double[] x, double[] out, int n) {
    Provider.KERNELS.log(x, out, 0, n);
  }

  /** out = a x. */
  public static void scale(double a, double[] x, double[] out, int n) {
    Provider.KERNELS.linear(a, x, 0, out, 0, n);
  }

  /** out = a x + b. */
  public static void linear(double a, double[] x, double b, double[] out, int n) {
    Provider.KERNELS.linear(a, x, b, out, 0, n);
  }

  /** out = a x + b y + c. */
  public static void linear(
      double a, double[] x, double b, double[] y, double c, double[] out, int n) {
    Provider.KERNELS.linear(a, x, b, y, 0, c, out, 0, n);
  }

  /** sum += a x. */
  public static void addScaled(double a, double[] x, double[] sum, int n) {
    Provider.KERNELS.addScaled(a, x, sum, 0, 0, n);
  }

  /** sum[offset + i] += a x[i]. The two arrays must be distinct. */
  public static void addScaled(double a, double[] x, double[] sum, int offset, int n) {
    Provider.KERNELS.addScaled(a, x, sum, offset, 0, n);
  }

  /** sum += a x y. */
  public static void addProduct(double a, double[] x, double[] y, double[] sum, int n) {
    Provider.KERNELS.addProduct(a, x, y, sum, 0, n);
  }

  /** out = x y. */
  public static void multiply(double[] x, double[] y, double[] out, int n) {
    Provider.KERNELS.multiply(x, y, out, 0, n);
  }

  /** out = x / y. */
  public static void divide(double[] x, double[] y, double[] out, int n) {
    Provider.KERNELS.divide(x, y, out, 0, n);
  }

  /**
   * out = yes where the condition is not zero, no where it is, and NaN where it is NaN. An input of
   * length 1 is a value that all elements share.
   */
  public static void select(double[] condition, double[] yes, double[] no, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      double truth = at(condition, i);
      out[i] = truth == 0 ? at(no, i) : Double.isNaN(truth) ? truth : at(yes, i);
    }
  }

  /** Element i, or of an array of length 1 the value that all elements share. */
  public static double at(double[] values, int i) {
    return values[values.length == 1 ? 0 : i];
  }

  /** out[i] = x[indices[i]]. The two arrays must be distinct. */
  public static void gather(double[] x, int[] indices, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = x[indices[i]];
    }
  }

  /** The sum, in one fixed order. */
  public static double sum(double[] x, int n) {
    return Provider.KERNELS.sum(x, n);
  }

  /** The inner product, in one fixed order. */
  public static double dot(double[] x, double[] y, int n) {
    return Provider.KERNELS.dot(x, y, n);
  }

  /** out[k] = the inner product of x and {@code rows[k]}, for every row. */
  public static void dots(double[] x, double[][] rows, double[] out, int n) {
    Provider.KERNELS.dots(x, rows, out, n);
  }

  /** The largest element that is not NaN, or minus infinity if there is none. */
  public static double max(double[] x, int n) {
    return Provider.KERNELS.max(1, x, n);
  }

  /** The smallest element that is not NaN, or infinity if there is none. */
  public static double min(double[] x, int n) {
    return -Provider.KERNELS.max(-1, x, n);
  }
}
