package io.smclab.smoother;

import io.smclab.filter.Filter;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;

/** A smoother that keeps, for each particle, the sums' expectation given that it is the state. */
abstract class OnlineSmoother implements Smoother {
  final ParticleFilter filter;
  final AdditiveFunctional functional;
  private final Sums counts;
  private double[][] sums;
  private double[][] spare;
  private int particles;

  OnlineSmoother(ParticleFilter filter, AdditiveFunctional functional) {
    this.filter = filter;
    this.functional = functional;
    int size = functional.names().size();
    counts = new Sums(size);
    sums = new double[size][0];
    spare = new double[size][0];
  }

  /**
   * Writes the current particles' sums, given those of {@code filter.previous()}, which it may
   * overwrite.
   */
  abstract void update(Step step, double[][] before, double[][] after);

  @Override
  public final double advance(Step step) {
    double increment = Weights.requirePossible(step, filter.advance(step));
    particles = filter.current().size();
    if (step.isFirst()) {
      counts.clear();
      Rows.reserve(sums, filter.previous().size());
      Rows.clear(sums, filter.previous().size());
    }
    double[][] before = sums;
    sums = spare;
    spare = before;
    Rows.reserve(sums, particles);
    if (step.isDiffuse()) {
      followAncestors(step, before, sums);
    } else {
      update(step, before, sums);
    }
    counts.tally(step);
    return increment;
  }

  /** The update in which each particle takes its parent's sums. */
  final void followAncestors(Step step, double[][] before, double[][] after) {
    for (int k = 0; k < before.length; k++) {
      Kernels.gather(before[k], filter.ancestors(), after[k], particles);
    }
    functional.add(step, filter.parents(), filter.current().cloud(), after);
  }

  @Override
  public final void discount(double factor) {
    counts.scale(factor);
    for (double[] row : sums) {
      Kernels.scale(factor, row, row, particles);
    }
  }

  @Override
  public final void read(Sums into) {
    into.copyFrom(counts);
    for (int k = 0; k < sums.length; k++) {
      into.values()[k] = filter.current().average(sums[k]);
    }
  }

  @Override
  public final Filter filter() {
    return filter;
  }

  @Override
  public final void resize(int count) {
    filter.resize(count);
  }
}
