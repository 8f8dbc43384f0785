package io.smclab.model;

/** The capability of bounding the transition density, for backward draws by rejection. */
public interface BoundedTransition extends TransitionDensity {
  /** A number that no log f(x_t | x_{t-1}) of this step exceeds. */
  double logTransitionBound(Step step);
}
