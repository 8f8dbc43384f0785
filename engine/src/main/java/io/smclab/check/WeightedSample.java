package io.smclab.check;

import io.smclab.model.Cloud;
import io.smclab.numerics.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * Draws with weights. Two samples of one measure agree on the mean of weight times any function.
 */
record WeightedSample(Cloud draws, double[] weights) {
  /** Exceeded by a standard normal with a chance of 2e-9. */
  static final double CRITICAL = 6;

  private static final int DEGREES = 5;

  /** The largest disagreement, in standard errors, over polynomials in each component's rank. */
  double distance(WeightedSample other, List<EmpiricalLaw> laws) {
    // Events too rare to have been drawn leave no trace in the sample variances.
    double slack = 4 * Math.max(largestWeight(), other.largestWeight()) / weights.length;
    double largest = 0;
    for (int c = 0; c < laws.size(); c++) {
      Moments[] mine = moments(c, laws.get(c));
      Moments[] theirs = other.moments(c, laws.get(c));
      for (int d = 0; d < DEGREES; d++) {
        double error = Math.sqrt(mine[d].meanVariance() + theirs[d].meanVariance());
        largest = Math.max(largest, Math.abs(mine[d].mean() - theirs[d].mean()) / (error + slack));
      }
    }
    return largest;
  }

  double total() {
    return Kernels.sum(weights, weights.length);
  }

  private double largestWeight() {
    return Math.max(Double.MIN_NORMAL, Kernels.max(weights, weights.length));
  }

  private Moments[] moments(int component, EmpiricalLaw law) {
    Moments[] moments = new Moments[DEGREES];
    Arrays.setAll(moments, d -> new Moments());
    for (int i = 0; i < weights.length; i++) {
      double u = law.rank(draws.component(component)[i]);
      double before = u;
      double chebyshev = 1;
      for (Moments moment : moments) {
        moment.add(weights[i] * chebyshev);
        double next = 2 * u * chebyshev - before;
        before = chebyshev;
        chebyshev = next;
      }
    }
    return moments;
  }
}
