package io.smclab.bayes;

import io.smclab.filter.Weights;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;
import io.smclab.numerics.Kernels;

/** Evaluates sum_j w_j f(x | x_j), the density of the prediction from weighted states. */
final class TransitionMixture {
  private final TransitionDensity model;
  private final Cloud target;
  private final double[] state;
  private double[] logWeights = new double[0];
  private double[] terms = new double[0];

  TransitionMixture(TransitionDensity model) {
    this.model = model;
    target = new Cloud(model.stateSize(), 0);
    state = new double[model.stateSize()];
  }

  /** Writes the log-density at each of {@code targets}, for weights that sum to one. */
  void logDensity(Step step, Cloud sources, double[] weights, Cloud targets, double[] out) {
    int n = sources.size();
    if (terms.length < n) {
      logWeights = new double[n];
      terms = new double[n];
    }
    Kernels.log(weights, logWeights, n);
    target.resize(n);
    for (int k = 0; k < targets.size(); k++) {
      targets.read(k, state);
      target.fill(state);
      model.logTransition(step, sources, target, terms);
      Kernels.addScaled(1, logWeights, terms, n);
      out[k] = Weights.exponentiate(step, terms, terms, n);
      if (out[k] > Double.NEGATIVE_INFINITY) {
        out[k] += Kernels.log(Weights.total(step, terms, n));
      }
    }
  }
}
