package io.smclab.exact;

import io.smclab.filter.Filter;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;

/** The Kalman filter of a scalar state. */
final class KalmanFilter implements Filter {
  private final ScalarLinearGaussian model;
  private double mean;
  private double variance;
  private boolean impossible;

  KalmanFilter(ScalarLinearGaussian model) {
    this.model = model;
  }

  @Override
  public double advance(Step step) {
    if (step.isFirst()) {
      mean = model.initialMean(step);
      variance = model.initialVariance(step);
      impossible = false;
    }
    if (impossible) {
      return Double.NEGATIVE_INFINITY;
    }
    double a = model.coefficient(step);
    mean *= a;
    variance = a * a * variance + model.transitionVariance(step);
    if (step.isMissing()) {
      return 0;
    }
    double noise = model.observationVariance(step);
    if (step.isDiffuse()) {
      mean = step.y();
      variance = noise;
      return 0;
    }
    double increment = Kernels.logNormalDensity(step.y(), mean, variance + noise);
    if (Double.isNaN(increment)) {
      throw step.failure("the Kalman filter's variances are out of range");
    }
    impossible = increment == Double.NEGATIVE_INFINITY;
    double gain = variance / (variance + noise);
    mean += gain * (step.y() - mean);
    variance = gain * noise;
    return increment;
  }

  @Override
  public double mean(int component) {
    return mean;
  }

  @Override
  public double variance(int component) {
    return variance;
  }

  @Override
  public void sample(RandomStream random, double[] state) {
    state[0] = mean + Math.sqrt(variance) * random.normal();
  }

  @Override
  public void startAt(double[] state) {
    mean = state[0];
    variance = 0;
    impossible = false;
  }

  @Override
  public Filter sibling() {
    return new KalmanFilter(model);
  }

  @Override
  public void copyFrom(Filter sibling) {
    KalmanFilter other = (KalmanFilter) sibling;
    mean = other.mean;
    variance = other.variance;
    impossible = other.impossible;
  }
}
