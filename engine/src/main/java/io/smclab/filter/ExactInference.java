package io.smclab.filter;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Model;

/** The capability of filtering and smoothing with no Monte Carlo error. */
public interface ExactInference extends Model {
  /** A new exact filter. */
  Filter exactFilter();

  /** A new exact forward-only smoother, for the model's own statistics or score. */
  Smoother exactSmoother(AdditiveFunctional functional);
}
