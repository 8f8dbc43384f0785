package io.smclab.ml.iterated;

import io.smclab.model.Cloud;
import io.smclab.model.DiffuseStart;
import io.smclab.model.Model;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Step;
import java.util.Arrays;

/**
 * Serves particles with parameters of their own through a model that takes one set for a whole
 * cloud. Resampling leaves relatives side by side, so each run of equal parameters is one call.
 */
final class SharedRuns {
  /** What the model is to do. */
  enum Draw {
    INITIAL,
    TRANSITION,
    GIVEN_OBSERVATION
  }

  private final Model model;
  private final double[][] theta;
  private final int[] varying;
  private final double[] values;
  private final Cloud before;
  private final Cloud after;
  private final double[] densities;

  /** Reads the parameters from {@code theta} at each call, as {@code ParticleParameters} does. */
  SharedRuns(Model model, double[][] theta, int[] varying, int particles) {
    this.model = model;
    this.theta = theta;
    this.varying = varying;
    values = Arrays.stream(theta).mapToDouble(row -> row[0]).toArray();
    before = new Cloud(model.stateSize(), particles);
    after = new Cloud(model.stateSize(), particles);
    densities = new double[particles];
  }

  /**
   * Draws the current states, and with {@code logDensity} not null weighs them. That is NaN where
   * the model refuses the parameters, as are the states, so that a later step also sees the loss.
   */
  void advance(Step step, Draw draw, Cloud previous, Cloud current, double[] logDensity) {
    double[] typical = step.parameters();
    step.parameters(values);
    for (int from = 0, to; from < current.size(); from = to) {
      to = takeRun(from, current.size());
      before.resize(to - from);
      after.resize(to - from);
      try {
        draw(step, draw, previous, from);
        if (logDensity != null) {
          model.logObservation(step, after, densities);
        }
      } catch (NumericalFailure | IllegalArgumentException e) {
        Arrays.fill(after.values(), 0, to - from, Double.NaN);
      }
      copy(after, 0, current, from, to - from);
      for (int i = 0; logDensity != null && i < to - from; i++) {
        logDensity[from + i] = Double.isNaN(after.values()[i]) ? Double.NaN : densities[i];
      }
    }
    step.parameters(typical);
  }

  private void draw(Step step, Draw draw, Cloud previous, int from) {
    switch (draw) {
      case INITIAL -> model.sampleInitial(step, after);
      case GIVEN_OBSERVATION -> ((DiffuseStart) model).sampleGivenObservation(step, after);
      case TRANSITION -> {
        copy(previous, from, before, 0, before.size());
        model.sampleTransition(step, before, after);
      }
    }
  }

  // Takes up the parameters of one particle, and returns the end of the run that shares them.
  private int takeRun(int from, int n) {
    for (int k : varying) {
      values[k] = theta[k][from];
    }
    for (int to = from + 1; to < n; to++) {
      for (int k : varying) {
        if (theta[k][to] != values[k]) {
          return to;
        }
      }
    }
    return n;
  }

  // Runs are short, and a loop starts faster than System.arraycopy.
  private static void copy(Cloud source, int from, Cloud target, int to, int count) {
    for (int c = 0; c < source.stateSize(); c++) {
      double[] in = source.component(c);
      double[] out = target.component(c);
      for (int i = 0; i < count; i++) {
        out[to + i] = in[from + i];
      }
    }
  }
}
