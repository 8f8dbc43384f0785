package io.smclab.bayes;

import io.smclab.method.Run;
import io.smclab.model.Domain;
import io.smclab.model.FreeParameters;
import io.smclab.model.Parameter;
import io.smclab.numerics.Kernels;

/**
 * Finds label switching in a model that has no {@link io.smclab.model.Model#relabel}: two elements
 * of a vector that are clearly apart in every draw, but not always in one order.
 */
final class MixedOrders {
  private static final double LEAST_SHARE = 0.02;
  // The size of a gap over its own sd. For a Gaussian gap with 2% on one side it is at most 2.2.
  private static final double APART = 2.6;
  private static final int LONGEST_VECTOR = 20;

  private MixedOrders() {}

  /** Warns of the first such parameter, if any. Draws of zero weight may hold anything. */
  static boolean warn(Run run, double[][] thetas, double[] weights) {
    FreeParameters free = run.task().free();
    for (Parameter parameter : free.space().list()) {
      int first = free.space().offset(parameter.name());
      if (free.contains(first)
          && parameter.domain() != Domain.SIMPLEX
          && parameter.size() <= LONGEST_VECTOR
          && anyPairSwitches(thetas, weights, first, first + parameter.size())) {
        run.warn(
            "the draws hold the elements of "
                + parameter.name()
                + " in several orders, so the summaries mix their labels: use pmmh, which stays in one order");
        return true;
      }
    }
    return false;
  }

  private static boolean anyPairSwitches(double[][] thetas, double[] weights, int from, int to) {
    for (int a = from; a < to; a++) {
      for (int b = from; b < a; b++) {
        if (switches(thetas, weights, a, b)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean switches(double[][] thetas, double[] weights, int a, int b) {
    Moments sizes = new Moments();
    double above = 0;
    for (int i = 0; i < thetas.length; i++) {
      if (weights[i] > 0) {
        double gap = thetas[i][a] - thetas[i][b];
        sizes.add(weights[i], Math.abs(gap), 0);
        above += gap > 0 ? weights[i] : 0;
      }
    }
    double share = above / Kernels.sum(weights, weights.length);
    return Math.min(share, 1 - share) > LEAST_SHARE && sizes.mean() > APART * sizes.sd();
  }
}
