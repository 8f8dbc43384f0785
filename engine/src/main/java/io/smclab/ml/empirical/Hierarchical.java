package io.smclab.ml.empirical;

import io.smclab.filter.ConditionalFilter;
import io.smclab.method.Run;
import io.smclab.model.Model;
import java.util.List;

/**
 * The capability of a Gibbs sampler under a prior whose hyperparameters have an M-step, which
 * {@link EmpiricalBayes} needs. Most models get it through {@link PathGibbs}. Implement it directly
 * when the sampler has unknowns of its own, such as a number of components.
 */
public interface Hierarchical extends Model {
  /** The parameters that belong to the prior. The M-step sets them; the sampler draws the rest. */
  List<String> hyperparameters();

  /**
   * Starts a sampler for one run. It draws from {@link Run#random()}, and heeds {@link
   * EmpiricalBayes#PARTICLES} and, if it has the choice, {@link
   * EmpiricalBayes#usesSampledStatistics}.
   *
   * @param theta the starting point
   */
  GibbsChain startChain(Run run, double[] theta);

  /** A rough count of the bytes that one sampler holds. */
  default double chainMemory(double length, double particles) {
    return ConditionalFilter.memory(this, length, particles);
  }
}
