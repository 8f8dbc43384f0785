package io.smclab.smoother;

import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Population;
import io.smclab.model.Cloud;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;

/** The forward-only smoother for a separable functional, which needs backward averages alone. */
final class SeparableSmoother extends OnlineSmoother {
  private final SeparableFunctional separable;
  private final BackwardAverages averages;
  private final double[][] factors;
  private final double[][] expectedFactors;
  // The sums followed by the factors, before and after averaging.
  private final double[][] sources;
  private final double[][] targets;

  SeparableSmoother(
      ParticleFilter filter, SeparableFunctional functional, BackwardAverages averages) {
    super(filter, functional);
    this.averages = averages;
    separable = functional;
    factors = new double[functional.factorCount()][0];
    expectedFactors = new double[functional.factorCount()][0];
    sources = new double[functional.names().size() + factors.length][];
    targets = new double[sources.length][];
  }

  @Override
  void update(Step step, double[][] before, double[][] after) {
    Population previous = filter.previous();
    Cloud current = filter.current().cloud();
    Rows.reserve(factors, previous.size());
    Rows.reserve(expectedFactors, current.size());
    separable.addPrevious(step, previous.cloud(), before, factors);
    join(before, factors, sources);
    join(after, expectedFactors, targets);
    Rows.clearWeightless(sources, previous);
    averages.compute(step, previous, sources, current, targets);
    separable.addCurrent(step, expectedFactors, current, after);
  }

  private static void join(double[][] first, double[][] second, double[][] both) {
    System.arraycopy(first, 0, both, 0, first.length);
    System.arraycopy(second, 0, both, first.length, second.length);
  }
}
