package io.smclab.smoother;

import io.smclab.filter.Population;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;

/** Backward averages by the N^2 sum, for any transition density. */
final class DirectAverages implements BackwardAverages {
  private final BackwardKernel backward;
  private final Twins twins = new Twins();
  private double[] work = new double[0];

  DirectAverages(TransitionDensity model) {
    backward = new BackwardKernel(model);
  }

  @Override
  public void compute(
      Step step, Population previous, double[][] rows, Cloud current, double[][] out) {
    prepare(previous, rows.length);
    for (int i = 0; i < current.size(); i++) {
      if (!twins.copy(current, i, out)) {
        computeOne(step, rows, current, i, out);
      }
    }
  }

  void prepare(Population previous, int rowCount) {
    if (work.length < rowCount) {
      work = new double[rowCount];
    }
    backward.prepare(previous.cloud(), previous.weights());
  }

  void computeOne(Step step, double[][] rows, Cloud current, int particle, double[][] out) {
    backward.average(backward.aimAt(step, current, particle), rows, work, out, particle);
  }
}
