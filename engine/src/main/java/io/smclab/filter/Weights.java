package io.smclab.filter;

import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/** Turns log-weights into weights, and keeps the impossible apart from the faulty. */
public final class Weights {
  private Weights() {}

  /**
   * Writes exp(log-weight - largest), and returns the largest. If that is minus infinity, every
   * weight is zero and nothing is written. Take the sum with {@link #total}, which finds any NaN.
   *
   * @throws io.smclab.model.NumericalFailure if a log-weight is plus infinity, or all are NaN or
   *     minus infinity with some NaN
   */
  public static double exponentiate(Step step, double[] logWeights, double[] weights, int n) {
    double largest = Kernels.max(logWeights, n);
    if (largest == Double.POSITIVE_INFINITY) {
      throw step.failure("the model gave an infinite density");
    }
    if (largest == Double.NEGATIVE_INFINITY) {
      total(step, logWeights, n);
    } else {
      Kernels.exp(1, logWeights, -largest, weights, n);
    }
    return largest;
  }

  /**
   * The sum of weights.
   *
   * @throws io.smclab.model.NumericalFailure if one is NaN
   */
  public static double total(Step step, double[] weights, int n) {
    double total = Kernels.sum(weights, n);
    if (Double.isNaN(total)) {
      throw step.failure("the model gave a log-density of NaN");
    }
    return total;
  }

  /** The effective sample size of weights that sum to {@code total}. */
  public static double effectiveSize(double[] weights, int n, double total) {
    return total * total / Kernels.dot(weights, weights, n);
  }

  /**
   * Passes a log-likelihood increment through.
   *
   * @throws io.smclab.model.NumericalFailure if it is minus infinity
   */
  public static double requirePossible(Step step, double increment) {
    if (increment == Double.NEGATIVE_INFINITY) {
      throw step.failure("the likelihood is zero");
    }
    return increment;
  }
}
