package io.smclab.filter;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/** A weighted cloud of particles. The largest weight is 1. */
public final class Population {
  private final Cloud cloud;
  private double[] weights = new double[0];
  private double total;
  private boolean uniform;

  Population(int stateSize) {
    cloud = new Cloud(stateSize, 0);
  }

  /** The particles. */
  public Cloud cloud() {
    return cloud;
  }

  /** The number of particles. */
  public int size() {
    return cloud.size();
  }

  /** The weights, not normalised. */
  public double[] weights() {
    return weights;
  }

  /** The sum of the weights: zero once an observation has been impossible. */
  public double total() {
    return total;
  }

  /** The weighted mean of one number for each particle. Those of zero weight count for nothing. */
  public double average(double[] values) {
    double sum = Kernels.dot(weights, values, size());
    if (Double.isNaN(sum)) {
      sum = 0; // an impossible particle may carry an infinite value
      for (int i = 0; i < size(); i++) {
        sum += weights[i] > 0 ? weights[i] * values[i] : 0;
      }
    }
    return sum / total;
  }

  boolean isUniform() {
    return uniform;
  }

  void resize(int particles) {
    cloud.resize(particles);
    if (weights.length < particles) {
      weights = new double[cloud.values().length];
    }
  }

  void weighEqually() {
    Arrays.fill(weights, 0, size(), 1);
    total = size();
    uniform = true;
  }

  /** Sets the weights, and returns the logarithm of the sum of exp(log-weight). */
  double weigh(Step step, double[] logWeights) {
    double largest = Weights.exponentiate(step, logWeights, weights, size());
    total = largest == Double.NEGATIVE_INFINITY ? 0 : Weights.total(step, weights, size());
    uniform = false;
    return largest + Kernels.log(total);
  }

  void copyFrom(Population other) {
    resize(other.size());
    cloud.copyFrom(other.cloud);
    System.arraycopy(other.weights, 0, weights, 0, other.size());
    total = other.total;
    uniform = other.uniform;
  }
}
