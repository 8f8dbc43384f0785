package io.smclab.smoother;

import io.smclab.model.BoundedTransition;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/**
 * Exact backward draws by rejection. A target that is still waiting when its trials have cost about
 * as much as the sum over all particles is drawn from that sum, so a loose bound at most doubles
 * the cost of the N^2 smoother.
 */
final class RejectionSampler extends BackwardSampler {
  // A trial costs about as much as this many terms of the vectorised sum.
  private static final int TERMS_PER_TRIAL = 8;
  private static final double ROUNDING = 1e-9;

  private final BoundedTransition model;
  private final BackwardKernel kernel;
  private final Cloud waiting;
  private int[] owners = new int[0];

  RejectionSampler(BoundedTransition model) {
    super(model);
    this.model = model;
    kernel = new BackwardKernel(model);
    waiting = new Cloud(model.stateSize(), 0);
  }

  @Override
  void draw(Step step, Cloud targets, int[] indices) {
    int left = targets.size();
    owners = Rows.reserve(owners, left);
    for (int i = 0; i < left; i++) {
      owners[i] = i;
    }
    double bound = model.logTransitionBound(step);
    for (int trial = 0; left > 0 && trial < previous.size() / TERMS_PER_TRIAL; trial++) {
      waiting.resize(left);
      waiting.gather(targets, owners);
      left = tryOnce(step, bound, indices);
    }
    if (left > 0) {
      kernel.prepare(previous, weights);
    }
    for (int j = 0; j < left; j++) {
      double total = kernel.aimAt(step, targets, owners[j]);
      if (total > 0) {
        indices[owners[j]] = step.random().categorical(kernel.weights(), previous.size(), total);
      }
    }
  }

  // Returns how many targets are still waiting, and moves them to the front.
  private int tryOnce(Step step, double bound, int[] indices) {
    propose(step, waiting);
    if (Kernels.max(logProposed, waiting.size()) > bound + ROUNDING) {
      throw step.failure("the model's transition density exceeds its own bound");
    }
    int left = 0;
    for (int j = 0; j < waiting.size(); j++) {
      if (logProposed[j] + step.random().exponential() > bound) {
        indices[owners[j]] = proposed[j];
      } else {
        owners[left++] = owners[j];
      }
    }
    return left;
  }

  @Override
  boolean isIndependent() {
    return true;
  }
}
