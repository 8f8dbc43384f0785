package io.smclab.ml;

/** The likelihood of a run's series, exact or estimated. */
interface Likelihood {
  /**
   * The standard errors that the observed information at an estimate gives, with NaN where there
   * are none. It warns if the estimate is not at a strict maximum.
   *
   * @param share the part of the series on which the estimate rests
   */
  double[] assess(double[] theta, double share);

  /** Whether the latest assessment proved the estimate to be at the maximum, as near as matters. */
  default boolean vouches() {
    return false;
  }

  /** Records the log-likelihood of the whole series at theta. */
  void record(long step, String estimator, double[] theta);
}
