package io.smclab.smoother;

import io.smclab.filter.Weights;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;
import io.smclab.numerics.Kernels;

/** The law of a current particle's predecessor among all the previous particles. */
final class BackwardKernel {
  private final TransitionDensity model;
  private final Cloud target;
  private final double[] state;
  private double[] logWeights = new double[0];
  private double[] weights = new double[0];
  private Cloud sources;

  BackwardKernel(TransitionDensity model) {
    this.model = model;
    target = new Cloud(model.stateSize(), 0);
    state = new double[model.stateSize()];
  }

  /** Takes the previous particles, by reference, and their filter weights. */
  void prepare(Cloud previous, double[] filterWeights) {
    int n = previous.size();
    sources = previous;
    if (weights.length < n) {
      logWeights = new double[n + n / 4];
      weights = new double[n + n / 4];
    }
    target.resize(n);
    Kernels.log(filterWeights, logWeights, n);
  }

  /**
   * Sets {@link #weights} for one current particle, and returns their sum: 0 if none leads to it.
   */
  double aimAt(Step step, Cloud current, int particle) {
    int n = sources.size();
    current.read(particle, state);
    target.fill(state);
    model.logTransition(step, sources, target, weights);
    Kernels.addScaled(1, logWeights, weights, n);
    if (Weights.exponentiate(step, weights, weights, n) == Double.NEGATIVE_INFINITY) {
      return 0;
    }
    return Weights.total(step, weights, n);
  }

  /** The backward weights, not normalised. */
  double[] weights() {
    return weights;
  }

  /** As many copies of the current particle as there are previous ones. */
  Cloud target() {
    return target;
  }

  /** Writes the backward average of every row at one current particle: {@code out[k][particle]}. */
  void average(double total, double[][] rows, double[] work, double[][] out, int particle) {
    Kernels.dots(weights, rows, work, sources.size());
    for (int k = 0; k < rows.length; k++) {
      out[k][particle] = total > 0 ? work[k] / total : 0;
    }
  }
}
