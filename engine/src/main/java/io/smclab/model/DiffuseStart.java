package io.smclab.model;

/**
 * The capability of a flat initial law: the first observed state is drawn in proportion to g(y |
 * x), and the likelihood is conditional on that observation. Simulation still starts from x_0.
 */
public interface DiffuseStart extends Model {
  /** Whether this instance is configured to start so. */
  boolean startsDiffuse();

  /** Draws every particle from the density proportional to g(y_t | x). */
  void sampleGivenObservation(Step step, Cloud current);
}
