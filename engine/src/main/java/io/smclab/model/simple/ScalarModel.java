package io.smclab.model.simple;

import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.Step;

/** A model with a scalar state and a scalar observation, written for one particle. */
public interface ScalarModel extends Model {
  /** Draws x_0. */
  double drawInitial(Step step);

  /** Draws x_t given x_{t-1}. */
  double drawTransition(Step step, double previous);

  /** Draws y_t given x_t. */
  double drawObservation(Step step, double state);

  /** The logarithm of g(y_t | x_t), at {@link Step#y}. */
  double logObservation(Step step, double state);

  @Override
  default void logObservation(Step step, Cloud current, double[] logDensity) {
    double[] x = current.values();
    for (int i = 0; i < current.size(); i++) {
      logDensity[i] = logObservation(step, x[i]);
    }
  }

  @Override
  default void sampleInitial(Step step, Cloud initial) {
    double[] x = initial.values();
    for (int i = 0; i < initial.size(); i++) {
      x[i] = drawInitial(step);
    }
  }

  @Override
  default void sampleTransition(Step step, Cloud previous, Cloud current) {
    double[] from = previous.values();
    double[] to = current.values();
    for (int i = 0; i < current.size(); i++) {
      to[i] = drawTransition(step, from[i]);
    }
  }

  @Override
  default void sampleObservation(Step step, double[] state, double[] observation) {
    observation[0] = drawObservation(step, state[0]);
  }
}
