package io.smclab.ml.empirical.internal;

import io.smclab.method.Estimate;
import io.smclab.method.Run;

/** The running means and standard deviations of a vector of draws, by Welford's recurrence. */
public final class Moments {
  private final double[] means;
  private final double[] squares;
  private long count;

  /** Moments of no draws yet. */
  public Moments(int size) {
    means = new double[size];
    squares = new double[size];
  }

  /** Adds one draw. */
  public void add(double[] draw) {
    count++;
    for (int i = 0; i < means.length; i++) {
      double deviation = draw[i] - means[i];
      means[i] += deviation / (double) count;
      squares[i] += deviation * (draw[i] - means[i]);
    }
  }

  /** The mean of one element. */
  public double mean(int index) {
    return means[index];
  }

  /** Records one element's posterior mean, and its standard deviation if there are two draws. */
  public void record(Run run, long step, int index, String quantity) {
    run.record(step, quantity, Estimate.POSTERIOR_MEAN, means[index]);
    if (count > 1) {
      run.record(
          step, quantity, Estimate.POSTERIOR_SD, Math.sqrt(squares[index] / (double) (count - 1)));
    }
  }
}
