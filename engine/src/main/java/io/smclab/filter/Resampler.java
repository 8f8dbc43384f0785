package io.smclab.filter;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;

/** Draws ancestors, in increasing order and never one of zero weight. It reuses its work space. */
public final class Resampler {
  // Added to a number below 2^52, it leaves that number, rounded, in the low bits.
  private static final double INTEGER_ORIGIN = 0x1p52;
  private static final long INTEGER_ORIGIN_BITS = Double.doubleToRawLongBits(INTEGER_ORIGIN);

  private final Resampling scheme;
  private double[] variates = new double[0];
  private double[] remainders = new double[0];
  private int[] marks = new int[0];

  /** A resampler for one scheme. */
  public Resampler(Resampling scheme) {
    this.scheme = scheme;
  }

  /** Writes {@code count} ancestors, given the first {@code n} weights and their positive total. */
  public void draw(
      RandomStream random, double[] weights, int n, double total, int[] ancestors, int count) {
    switch (scheme) {
      case MULTINOMIAL -> multinomial(random, weights, n, total, ancestors, count);
      case RESIDUAL -> residual(random, weights, n, total, ancestors, count);
      case STRATIFIED -> stratified(random, weights, n, total, ancestors, count);
      case SYSTEMATIC -> systematic(random.uniform(), weights, n, total, ancestors, count);
    }
  }

  // Each particle marks the first slot that it could fill, and a later particle overwrites the mark
  // of one with no offspring. Cumulative weights are fixed-point integers, whose sums are exact and
  // take one cycle, and nothing branches on a weight.
  void systematic(
      double uniform, double[] weights, int n, double total, int[] ancestors, int count) {
    int bits = fractionBits(count);
    double scale = count * (double) (1L << bits) / total;
    int[] slots = clearedMarks(count);
    int last = lastPositive(weights, n);
    long cumulative = (long) (uniform * (double) (1L << bits));
    for (int i = 0; i <= last; i++) {
      slots[(int) (cumulative >>> bits)] = i;
      cumulative += fixedPoint(weights[i], scale);
    }
    fillForward(slots, ancestors, count);
  }

  private void stratified(
      RandomStream random, double[] weights, int n, double total, int[] ancestors, int count) {
    int bits = fractionBits(count);
    double unit = (double) (1L << bits);
    double scale = count * unit / total;
    int[] slots = clearedMarks(count);
    double[] uniforms = variates(count + 2);
    random.uniforms(uniforms, count + 2);
    int last = lastPositive(weights, n);
    long cumulative = 0;
    for (int i = 0; i <= last; i++) {
      long offset = (long) (uniforms[(int) (cumulative >>> bits)] * unit);
      slots[(int) ((cumulative + offset) >>> bits)] = i;
      cumulative += fixedPoint(weights[i], scale);
    }
    fillForward(slots, ancestors, count);
  }

  // Sorted uniforms are the normalised partial sums of exponentials.
  private void multinomial(
      RandomStream random, double[] weights, int n, double total, int[] ancestors, int count) {
    double[] gaps = variates(count + 1);
    random.exponentials(gaps, count + 1);
    double scale = Kernels.sum(gaps, count + 1) / total;
    int last = lastPositive(weights, n);
    int ancestor = 0;
    double reach = weights[0] * scale;
    double point = 0;
    for (int j = 0; j < count; j++) {
      point += gaps[j];
      while (reach < point && ancestor < last) {
        reach += weights[++ancestor] * scale;
      }
      ancestors[j] = ancestor;
    }
  }

  private void residual(
      RandomStream random, double[] weights, int n, double total, int[] ancestors, int count) {
    if (remainders.length < n) {
      remainders = new double[n + n / 4];
    }
    int[] offspring = clearedMarks(n);
    int left = count;
    for (int i = 0; i < n; i++) {
      double expected = weights[i] * count / total;
      offspring[i] = Math.min(left, (int) expected);
      remainders[i] = expected - offspring[i];
      left -= offspring[i];
    }
    if (left > 0) {
      multinomial(random, remainders, n, Kernels.sum(remainders, n), ancestors, left);
      for (int j = 0; j < left; j++) {
        offspring[ancestors[j]]++;
      }
    }
    for (int i = 0, j = 0; i < n; i++) {
      for (int copy = 0; copy < offspring[i]; copy++) {
        ancestors[j++] = i;
      }
    }
  }

  private static int fractionBits(int count) {
    return 51 - (Integer.SIZE - Integer.numberOfLeadingZeros(count));
  }

  private static long fixedPoint(double weight, double scale) {
    return Double.doubleToRawLongBits(Math.fma(weight, scale, INTEGER_ORIGIN))
        - INTEGER_ORIGIN_BITS;
  }

  // If rounding leaves the total short, the last slot must still go to a particle with weight.
  private static int lastPositive(double[] weights, int n) {
    int last = n - 1;
    while (last > 0 && weights[last] == 0) {
      last--;
    }
    return last;
  }

  private static void fillForward(int[] slots, int[] ancestors, int count) {
    int ancestor = 0;
    int j = 0;
    // In pairs, so that the running maximum waits on one comparison for every two slots.
    for (; j < count - 1; j += 2) {
      int first = slots[j];
      int pair = Math.max(first, slots[j + 1]);
      ancestors[j] = Math.max(ancestor, first);
      ancestor = Math.max(ancestor, pair);
      ancestors[j + 1] = ancestor;
    }
    if (j < count) {
      ancestors[j] = Math.max(ancestor, slots[j]);
    }
  }

  // Rounding may carry a mark up to two slots past the end.
  private int[] clearedMarks(int count) {
    if (marks.length < count + 3) {
      marks = new int[count + count / 4 + 3];
    }
    Arrays.fill(marks, 0, count, 0);
    return marks;
  }

  private double[] variates(int count) {
    if (variates.length < count) {
      variates = new double[count + count / 4];
    }
    return variates;
  }
}
