package io.smclab.model;

/** The capability of evaluating f(x_t | x_{t-1}), which smoothers that look backward need. */
public interface TransitionDensity extends Model {
  /** Writes log f(current_i | previous_i) for every i. */
  void logTransition(Step step, Cloud previous, Cloud current, double[] logDensity);
}
