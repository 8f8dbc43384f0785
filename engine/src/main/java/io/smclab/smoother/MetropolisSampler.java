package io.smclab.smoother;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;

/**
 * One independent Metropolis-Hastings move from a particle's known predecessor (Dau and Chopin,
 * 2023). The parent already follows the backward kernel, so there is no burn-in, and no bound.
 */
final class MetropolisSampler extends BackwardSampler {
  private double[] logCurrent = new double[0];

  MetropolisSampler(TransitionDensity model) {
    super(model);
  }

  @Override
  void draw(Step step, Cloud targets, int[] indices) {
    int n = targets.size();
    logCurrent = Rows.reserve(logCurrent, n);
    logTransition(step, indices, targets, logCurrent);
    propose(step, targets);
    for (int i = 0; i < n; i++) {
      boolean accepted = logProposed[i] + step.random().exponential() > logCurrent[i];
      indices[i] = accepted ? proposed[i] : indices[i];
    }
  }

  @Override
  boolean isIndependent() {
    return false;
  }
}
