package io.smclab.smoother;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;

/** Independent draws from a set of weights, in constant expected time (Chen and Asau, 1974). */
final class WeightTable {
  private double[] cumulative = new double[0];
  // For each of n equal slices of the total, the first particle that reaches into it.
  private int[] guide = new int[0];
  private int slices;
  private int last;

  /** Takes the first {@code n} weights, of which at least one is positive. */
  void prepare(double[] weights, int n) {
    if (cumulative.length < n) {
      cumulative = new double[n + n / 4];
      guide = new int[cumulative.length + 1];
    }
    slices = n;
    last = n - 1;
    while (weights[last] == 0) {
      last--;
    }
    double scale = n / Kernels.sum(weights, n);
    double sum = 0;
    Arrays.fill(guide, 0, n + 1, 0);
    for (int i = 0; i < last; i++) {
      sum += weights[i] * scale;
      cumulative[i] = sum;
      guide[Math.min(n, (int) sum + 1)] = i + 1;
    }
    cumulative[last] = Double.POSITIVE_INFINITY;
    for (int slice = 1; slice <= n; slice++) {
      guide[slice] = Math.max(guide[slice], guide[slice - 1]);
    }
  }

  /** Writes {@code count} indices, none of zero weight. */
  void draw(RandomStream random, int[] indices, int count) {
    for (int j = 0; j < count; j++) {
      double point = random.uniform() * slices;
      int i = guide[Math.min(slices - 1, (int) point)];
      while (cumulative[i] <= point) {
        i++;
      }
      indices[j] = i;
    }
  }
}
