package io.smclab.model.simple;

import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.Step;

/** A model with {@link #stateSize} components in its state, written for one particle. */
public interface VectorModel extends Model {
  @Override
  int stateSize();

  /** Draws x_0 into {@code state}. */
  void drawInitial(Step step, double[] state);

  /** Draws x_t given x_{t-1} into {@code state}. */
  void drawTransition(Step step, double[] previous, double[] state);

  /** The logarithm of g(y_t | x_t). A missing component of the observation is NaN. */
  double logObservation(Step step, double[] state);

  @Override
  default void logObservation(Step step, Cloud current, double[] logDensity) {
    double[] state = new double[stateSize()];
    for (int i = 0; i < current.size(); i++) {
      current.read(i, state);
      logDensity[i] = logObservation(step, state);
    }
  }

  @Override
  default void sampleInitial(Step step, Cloud initial) {
    double[] state = new double[stateSize()];
    for (int i = 0; i < initial.size(); i++) {
      drawInitial(step, state);
      initial.write(i, state);
    }
  }

  @Override
  default void sampleTransition(Step step, Cloud previous, Cloud current) {
    double[] from = new double[stateSize()];
    double[] to = new double[stateSize()];
    for (int i = 0; i < current.size(); i++) {
      previous.read(i, from);
      drawTransition(step, from, to);
      current.write(i, to);
    }
  }
}
