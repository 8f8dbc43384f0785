package io.smclab.method;

import io.smclab.series.Observation;

/** An estimator that is fed one observation at a time, in memory that does not grow with time. */
public interface OnlineEstimator {
  /** Takes the next observation. */
  void observe(Observation observation);

  /** Records the estimates that it would give if the series ended here. Changes no later one. */
  void report(Run run, long step);
}
