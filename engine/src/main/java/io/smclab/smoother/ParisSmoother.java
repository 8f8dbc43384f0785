package io.smclab.smoother;

import io.smclab.filter.ParticleFilter;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/**
 * PaRIS (Olsson and Westerborn, 2017): the forward-only smoother with each backward sum replaced by
 * the mean over a few draws. Two are enough to keep the variance linear in time.
 */
final class ParisSmoother extends OnlineSmoother {
  private final BackwardSampler sampler;
  private final int draws;
  private final Cloud drawn;
  private int[] indices = new int[0];

  ParisSmoother(
      ParticleFilter filter, AdditiveFunctional functional, BackwardSampler sampler, int draws) {
    super(filter, functional);
    this.sampler = sampler;
    this.draws = draws;
    drawn = new Cloud(filter.current().cloud().stateSize(), 0);
  }

  @Override
  void update(Step step, double[][] before, double[][] after) {
    Cloud previous = filter.previous().cloud();
    Cloud current = filter.current().cloud();
    int n = current.size();
    indices = Rows.reserve(indices, n);
    System.arraycopy(filter.ancestors(), 0, indices, 0, n);
    drawn.resize(n);
    sampler.prepare(previous, filter.previous().weights());
    Rows.clear(after, n);
    for (int draw = 0; draw < draws; draw++) {
      // A Markov chain counts its start, the parent, as the first draw.
      if (draw > 0 || sampler.isIndependent()) {
        sampler.draw(step, current, indices);
      }
      for (int k = 0; k < after.length; k++) {
        addGathered(before[k], after[k], n);
      }
      drawn.gather(previous, indices);
      functional.add(step, drawn, current, after);
    }
    for (double[] row : after) {
      Kernels.scale(1.0 / draws, row, row, n);
    }
  }

  private void addGathered(double[] source, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += source[indices[i]];
    }
  }
}
