package io.smclab.model;

import java.util.Set;

/**
 * The capability of serving a cloud in which each particle has parameters of its own, which makes
 * iterated filtering several times faster.
 *
 * <p>{@code theta[k]} holds element k of the parameters: one value for each particle, or in an
 * array of length 1 the value that all share. {@link Step#parameters()} is then only a typical
 * point. A particle whose parameters give no valid law may be left at NaN, and gets no weight.
 */
public interface ParticleParameters extends Model {
  /** Draws x_0 for every particle, under its own parameters. */
  void sampleInitial(Step step, double[][] theta, Cloud initial);

  /** Draws x_t given x_{t-1} for every particle, under its own parameters. */
  void sampleTransition(Step step, double[][] theta, Cloud previous, Cloud current);

  /** Writes log g(y_t | x_t) for every particle, under its own parameters. */
  void logObservation(Step step, double[][] theta, Cloud current, double[] logDensity);

  /** The names of the parameters that enter only the start of the states. */
  default Set<String> initialParameters() {
    return Set.of();
  }
}
