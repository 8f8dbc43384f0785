package io.smclab.bayes;

import io.smclab.method.Estimate;

/** The mean and variance of a mixture, taken in one component at a time. */
final class Moments {
  private double total;
  private double mean;
  private double squares;

  void add(double weight, double componentMean, double componentVariance) {
    double before = total;
    double gap = componentMean - mean;
    total += weight;
    mean += gap * (weight / total);
    squares += weight * componentVariance + gap * (weight / total) * gap * before;
  }

  double mean() {
    return mean;
  }

  double sd() {
    return Math.sqrt(squares / total);
  }

  /**
   * The posterior sd also stands as the standard error of the mean, as an estimate of the truth.
   */
  void record(Summaries.Sink sink, long step, String quantity) {
    sink.record(step, quantity, Estimate.POSTERIOR_MEAN, mean, sd());
    sink.record(step, quantity, Estimate.POSTERIOR_SD, sd(), Double.NaN);
  }
}
