package io.smclab.models.gp;

import io.smclab.models.internal.PackedCholesky;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;

/**
 * The conjugate regression of x_t on the basis at x_{t-1}. Each function is scaled by the root of
 * its spectral density, which gives every scaled weight the prior N(0, state_var) and keeps the
 * precision I + Z'Z well conditioned where the spectrum underflows.
 */
final class WeightRegression {
  private final SineBasis basis;
  private final double[] roots;
  private final double[] factor;
  private final double[] projection;
  private final double[] work;
  private final double[] weights;
  private int count;
  private double residualSquares;

  WeightRegression(SineBasis basis) {
    this.basis = basis;
    roots = new double[basis.size()];
    factor = new double[PackedCholesky.size(basis.size())];
    projection = new double[basis.size()];
    work = new double[basis.size()];
    weights = new double[basis.size()];
  }

  /** Conditions on a path, x_0 to x_T. */
  void fit(double[] path, double lengthScale, double signalVar) {
    count = basis.significant(lengthScale);
    for (int j = 0; j < count; j++) {
      roots[j] = Kernels.exp(basis.logSpectrum(j, lengthScale, signalVar) / 2);
    }
    Arrays.fill(factor, 0, PackedCholesky.size(count), 0);
    Arrays.fill(projection, 0);
    double squares = 0;
    for (int t = 1; t < path.length; t++) {
      basis.features(path[t - 1], work, count);
      Kernels.multiply(work, roots, work, count);
      for (int j = 0; j < count; j++) {
        Kernels.addScaled(work[j], work, factor, PackedCholesky.size(j), j + 1);
      }
      Kernels.addScaled(path[t], work, projection, count);
      squares += path[t] * path[t];
    }
    for (int j = 0; j < count; j++) {
      factor[PackedCholesky.size(j) + j] += 1;
    }
    PackedCholesky.factor(factor, 0, count);
    System.arraycopy(projection, 0, work, 0, count);
    residualSquares = Math.max(0, squares - PackedCholesky.solveLower(factor, 0, count, work));
  }

  /** The sum of squares in the law of state_var, with the weights integrated out. */
  double residualSquares() {
    return residualSquares;
  }

  void drawWeights(double stateVar, RandomStream random) {
    System.arraycopy(projection, 0, weights, 0, count);
    PackedCholesky.draw(factor, 0, count, Math.sqrt(stateVar), random, weights);
    Kernels.multiply(weights, roots, weights, count);
  }

  /** The latest draw, unscaled. Only the first {@link #count} matter. */
  double[] weights() {
    return weights;
  }

  int count() {
    return count;
  }

  /** Writes the posterior mean of the scaled weights. */
  void scaledMean(double[] mean) {
    System.arraycopy(projection, 0, mean, 0, count);
    solve(mean);
  }

  /** Writes one column of the scaled weights' posterior covariance, over state_var. */
  void scaledCovariance(int index, double[] column) {
    Arrays.fill(column, 0, count, 0);
    column[index] = 1;
    solve(column);
  }

  private void solve(double[] x) {
    PackedCholesky.solveLower(factor, 0, count, x);
    PackedCholesky.solveUpper(factor, 0, count, x);
  }
}
