package io.smclab.filter;

import io.smclab.numerics.Kernels;
import java.util.Arrays;

/**
 * The mean of independent, unbiased estimates of one likelihood, on the log scale.
 *
 * @param value the logarithm of the mean
 * @param error its Monte Carlo error, by the jackknife; NaN for a single estimate
 * @param spread the standard deviation of the logarithms; infinite if some estimates are zero
 */
public record MeanLikelihood(double value, double error, double spread) {
  /** The mean of the likelihoods that have these logarithms. */
  public static MeanLikelihood of(double... logs) {
    int n = logs.length;
    double[] sorted = Arrays.stream(logs).sorted().toArray();
    if (n == 1 || sorted[n - 1] == Double.NEGATIVE_INFINITY) {
      return new MeanLikelihood(sorted[n - 1], Double.NaN, Double.NaN);
    }
    double total = logSum(sorted, n);
    double[] without = new double[n];
    // Subtracting the largest from the total could cancel, so that sum is taken afresh.
    Arrays.setAll(
        without,
        i ->
            i == n - 1
                ? logSum(sorted, n - 1)
                : total + Kernels.log(1 - Kernels.exp(sorted[i] - total)));
    return new MeanLikelihood(
        total - Kernels.log(n), deviation(without) * (n - 1) / Math.sqrt(n), deviation(sorted));
  }

  private static double logSum(double[] sorted, int count) {
    double top = sorted[count - 1];
    return top == Double.NEGATIVE_INFINITY
        ? top
        : top + Kernels.log(Arrays.stream(sorted, 0, count).map(v -> Kernels.exp(v - top)).sum());
  }

  private static double deviation(double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    return mean == Double.NEGATIVE_INFINITY
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(
            Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / (values.length - 1));
  }
}
