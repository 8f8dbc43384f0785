package io.smclab.ml.empirical;

import io.smclab.filter.Trajectory;
import io.smclab.method.Run;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.TransitionDensity;
import io.smclab.random.RandomStream;
import io.smclab.series.StoredSeries;

/**
 * A model whose parameters can be drawn given a path of states, under a prior with an M-step. The
 * paths are drawn for it by particle Gibbs with ancestor sampling. Its parameter space holds both
 * the drawn parameters and the hyperparameters.
 */
public interface PathGibbs extends Hierarchical, TransitionDensity {
  /**
   * Draws in theta the parameters that are {@code drawn}, given the path, the data and the rest of
   * theta. Any Markov kernel that leaves that conditional law invariant will do.
   */
  void sampleParameters(
      Trajectory path,
      StoredSeries series,
      FreeParameters drawn,
      RandomStream random,
      double[] theta);

  /** The prior's sufficient statistics, as a function of the drawn parameters. */
  double[] priorStatistics(double[] theta);

  /** The M-step, as {@link GibbsChain#maximize} describes it. */
  void maximizePrior(double[] statistics, Constraints constraints, double[] theta);

  @Override
  default GibbsChain startChain(Run run, double[] theta) {
    return new PathChain(this, run, theta);
  }
}
