package io.smclab.numerics.internal;

import static java.lang.Math.fma;

import java.util.Arrays;

/**
 * The definition of the array kernels, in plain Java. The vector kernels override these with the
 * same operations, and leave their tails to them. Element-wise kernels cover {@code from} to {@code
 * to}.
 */
public class ScalarKernels {
  /** The number of power sums that one call of {@link #powerSums} gives. */
  static final int POWERS = 8;

  /** The number of rows that one call of {@link #gaussSums} serves. */
  static final int GAUSS_ROWS = 6;

  ScalarKernels() {}

  /** The name that result tables record. */
  public String name() {
    return "scalar";
  }

  ScalarSampling sampling() {
    return new ScalarSampling();
  }

  /** out = exp(a x + b). */
  public void exp(double a, double[] x, double b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = Elementary.exp2(fma(x[i], a * Elementary.LOG2_E, b * Elementary.LOG2_E));
    }
  }

  /** out = log(x). */
  public void log(double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = Elementary.log(x[i]);
    }
  }

  /** out = a (x - centre)^2 + b. */
  public void quadratic(
      double[] x, double centre, double a, double b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      double d = x[i] - centre;
      out[i] = fma(d * d, a, b);
    }
  }

  /** out = a x + b. */
  public void linear(double a, double[] x, double b, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = fma(x[i], a, b);
    }
  }

  /** out[i] = a x[i] + b y[shift + i] + c. */
  public void linear(
      double a,
      double[] x,
      double b,
      double[] y,
      int shift,
      double c,
      double[] out,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] = fma(y[shift + i], b, fma(x[i], a, c));
    }
  }

  /** sum[shift + i] += a x[i]. */
  public void addScaled(double a, double[] x, double[] sum, int shift, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[shift + i] = fma(x[i], a, sum[shift + i]);
    }
  }

  /** sum += a x y. */
  public void addProduct(double a, double[] x, double[] y, double[] sum, int from, int to) {
    for (int i = from; i < to; i++) {
      sum[i] = fma(x[i] * y[i], a, sum[i]);
    }
  }

  /** out = x y. */
  public void multiply(double[] x, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = x[i] * y[i];
    }
  }

  /** out = x / y. */
  public void divide(double[] x, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = x[i] / y[i];
    }
  }

  /** The largest of sign * x, with NaN skipped and a zero always positive. */
  public double max(double sign, double[] x, int n) {
    double max = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      max = sign * x[i] > max ? sign * x[i] : max;
    }
    return max + 0.0;
  }

  /** The sum: eight interleaved partial sums, folded in a fixed order, and then the tail. */
  public double sum(double[] x, int n) {
    int bound = n & -8;
    double head =
        (pairSum(x, 0, bound) + pairSum(x, 1, bound))
            + (pairSum(x, 2, bound) + pairSum(x, 3, bound));
    return sumOfTail(head, x, bound, n);
  }

  private static double pairSum(double[] x, int lane, int bound) {
    double low = 0;
    double high = 0;
    for (int i = lane; i < bound; i += 8) {
      low += x[i];
      high += x[i + 4];
    }
    return low + high;
  }

  static double sumOfTail(double head, double[] x, int from, int to) {
    double sum = head;
    for (int i = from; i < to; i++) {
      sum += x[i];
    }
    return sum;
  }

  /** The inner product, in the order of {@link #sum}. */
  public double dot(double[] x, double[] y, int n) {
    int bound = n & -8;
    double head =
        (pairDot(x, y, 0, bound) + pairDot(x, y, 1, bound))
            + (pairDot(x, y, 2, bound) + pairDot(x, y, 3, bound));
    // Products can underflow to minus zero, whose sign a vector's reduction drops.
    return dotOfTail(head + 0.0, x, y, bound, n);
  }

  private static double pairDot(double[] x, double[] y, int lane, int bound) {
    double low = 0;
    double high = 0;
    for (int i = lane; i < bound; i += 8) {
      low = fma(x[i], y[i], low);
      high = fma(x[i + 4], y[i + 4], high);
    }
    return low + high;
  }

  static double dotOfTail(double head, double[] x, double[] y, int from, int to) {
    double sum = head;
    for (int i = from; i < to; i++) {
      sum = fma(x[i], y[i], sum);
    }
    return sum;
  }

  /** The inner product of x with every row. */
  public void dots(double[] x, double[][] rows, double[] out, int n) {
    for (int k = 0; k < rows.length; k++) {
      out[k] = dot(x, rows[k], n);
    }
  }

  /**
   * Writes sum_i terms_i ratios_i^p for p = 0..7 from {@code out[offset]} on, and multiplies each
   * term by the eighth power of its ratio. {@code n} is a multiple of 4; {@code lanes} is work
   * space for 32 partial sums.
   */
  void powerSums(double[] terms, double[] ratios, int n, double[] lanes, double[] out, int offset) {
    Arrays.fill(lanes, 0);
    for (int p = 0; p < POWERS; p++) {
      for (int i = 0; i < n; i++) {
        lanes[4 * p + (i & 3)] += terms[i];
        terms[i] *= ratios[i];
      }
    }
    foldLanes(lanes, out, offset);
  }

  static void foldLanes(double[] lanes, double[] out, int offset) {
    for (int p = 0; p < POWERS; p++) {
      out[offset + p] = (lanes[4 * p] + lanes[4 * p + 1]) + (lanes[4 * p + 2] + lanes[4 * p + 3]);
    }
  }

  /** sum += factor * (the polynomial in x with {@code count} coefficients, a multiple of 8). */
  void addPolynomial(
      double[] coefficients,
      int count,
      double[] x,
      double[] factor,
      double[] sum,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      double x2 = x[i] * x[i];
      double x4 = x2 * x2;
      double p0 = 0;
      double p1 = 0;
      double p2 = 0;
      double p3 = 0;
      for (int k = count - 4; k >= 0; k -= 4) {
        p0 = fma(p0, x4, coefficients[k]);
        p1 = fma(p1, x4, coefficients[k + 1]);
        p2 = fma(p2, x4, coefficients[k + 2]);
        p3 = fma(p3, x4, coefficients[k + 3]);
      }
      sum[i] = fma(fma(fma(p3, x[i], p2), x2, fma(p1, x[i], p0)), factor[i], sum[i]);
    }
  }

  /**
   * sums[c][i] = sum_j values[c][j] 2^(-(x_i - m_j)^2), in the order of j, for six rows c. No
   * squared distance may exceed the limit of the exponent. {@code work} has room for eight numbers
   * a source.
   */
  void gaussSums(
      double[] m,
      int sources,
      double[] work,
      double[][] values,
      double[] x,
      double[][] sums,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      for (double[] sum : sums) {
        sum[i] = 0;
      }
      for (int j = 0; j < sources; j++) {
        double kernel = Elementary.exp2((x[i] - m[j]) * (m[j] - x[i]));
        for (int c = 0; c < GAUSS_ROWS; c++) {
          sums[c][i] = fma(kernel, values[c][j], sums[c][i]);
        }
      }
    }
  }
}
