package io.smclab.model;

/** The capability of drawing x_t with y_t in view, for the guided and auxiliary filters. */
public interface Proposal extends Model {
  /** Draws each x_t from a density q, and writes log f(x_t | x_{t-1}) - log q(x_t). */
  void propose(Step step, Cloud previous, Cloud current, double[] logRatio);
}
