package io.smclab.smoother;

import io.smclab.filter.ParticleFilter;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Step;

/** Sums along each particle's own ancestry. It is cheap, but its variance grows as T^2. */
final class PathSmoother extends OnlineSmoother {
  PathSmoother(ParticleFilter filter, AdditiveFunctional functional) {
    super(filter, functional);
  }

  @Override
  void update(Step step, double[][] before, double[][] after) {
    followAncestors(step, before, after);
  }
}
