package io.smclab.model.simple;

import io.smclab.model.Cloud;
import io.smclab.model.InitialDensity;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;

/** A {@link ScalarModel} that can also evaluate the densities of its states. */
public interface ScalarDensities extends ScalarModel, InitialDensity, TransitionDensity {
  /** The logarithm of p(x_0). */
  double logInitial(Step step, double state);

  @Override
  default void logInitial(Step step, Cloud initial, double[] logDensity) {
    double[] x = initial.values();
    for (int i = 0; i < initial.size(); i++) {
      logDensity[i] = logInitial(step, x[i]);
    }
  }

  /** The logarithm of f(x_t | x_{t-1}). */
  double logTransition(Step step, double previous, double state);

  @Override
  default void logTransition(Step step, Cloud previous, Cloud current, double[] logDensity) {
    double[] from = previous.values();
    double[] to = current.values();
    for (int i = 0; i < current.size(); i++) {
      logDensity[i] = logTransition(step, from[i], to[i]);
    }
  }
}
