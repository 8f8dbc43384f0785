package io.smclab.model;

/** The capability of judging x_{t-1} by y_t before it moves, for the auxiliary filter. */
public interface LookAhead extends Model {
  /** Writes an approximation of log p(y_t | x_{t-1}), up to a constant, finite wherever that is. */
  void logLookAhead(Step step, Cloud previous, double[] logWeights);
}
