package io.smclab.models.gp;

import io.smclab.model.Constraints;

/** An M-step for the length scale and the signal variance, with the statistics that it reads. */
interface SpectrumFit {
  /** The statistics of a regression that was fitted, and drawn from, at theta. */
  double[] statistics(WeightRegression regression, double[] theta);

  void maximize(double[] statistics, Constraints constraints, double[] theta);
}
