package io.smclab.ml;

import java.util.Optional;

/** The likelihood of a run's series, exact or estimated. */
interface Likelihood {
  /** Its shape at theta, if the observed information is positive definite there. */
  Optional<Curvature> curvature(double[] theta);

  /** Records the log-likelihood of the whole series at theta. */
  void record(long step, String estimator, double[] theta);
}
