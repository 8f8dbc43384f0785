package io.smclab.smoother;

import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Population;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;

/**
 * The forward-only smoother (Del Moral, Doucet and Singh; Le Corff and Fort, Algorithm 2) for any
 * functional: it evaluates the terms on all N^2 pairs of particles.
 */
final class PairwiseSmoother extends OnlineSmoother {
  private final BackwardKernel backward;
  private final Twins twins = new Twins();
  private final double[][] pairs;
  private final double[] work;

  PairwiseSmoother(ParticleFilter filter, TransitionDensity model, AdditiveFunctional functional) {
    super(filter, functional);
    backward = new BackwardKernel(model);
    pairs = new double[functional.names().size()][0];
    work = new double[pairs.length];
  }

  @Override
  void update(Step step, double[][] before, double[][] after) {
    Population previous = filter.previous();
    Rows.clearWeightless(before, previous);
    Rows.reserve(pairs, previous.size());
    backward.prepare(previous.cloud(), previous.weights());
    for (int i = 0; i < filter.current().size(); i++) {
      if (twins.copy(filter.current().cloud(), i, after)) {
        continue;
      }
      double total = backward.aimAt(step, filter.current().cloud(), i);
      for (int k = 0; k < pairs.length; k++) {
        System.arraycopy(before[k], 0, pairs[k], 0, previous.size());
      }
      functional.add(step, previous.cloud(), backward.target(), pairs);
      backward.average(total, pairs, work, after, i);
    }
  }
}
