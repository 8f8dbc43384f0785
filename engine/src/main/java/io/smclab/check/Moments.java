package io.smclab.check;

/** The running mean and variance of a sample (Welford, 1962). */
final class Moments {
  private int count;
  private double mean;
  private double squares;

  void add(double value) {
    double deviation = value - mean;
    mean += deviation / ++count;
    squares += deviation * (value - mean);
  }

  double mean() {
    return mean;
  }

  /** The squared standard error of the mean. */
  double meanVariance() {
    return squares / (count - 1) / count;
  }
}
