package io.smclab.model;

/**
 * The capability of evaluating the density of x_0, for methods that need the complete likelihood.
 */
public interface InitialDensity extends Model {
  /** Writes log p(x_0) for every particle. The step holds the first observation. */
  void logInitial(Step step, Cloud initial, double[] logDensity);
}
