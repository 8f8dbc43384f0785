package io.smclab.models.hmm;

import io.smclab.filter.Filter;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;

/**
 * The forward recursion. Probabilities too small for a double are carried as logarithms, because in
 * a matrix with zeros a state that one outlier has ruled out cannot be entered again from the
 * others.
 */
final class ChainFilter implements Filter {
  private static final double TINY = 1e-100;
  private static final double TWO_PI = 2 * Math.PI;

  private final Layout layout;
  private final double[] probabilities;
  // Kept only for the probabilities below TINY.
  private final double[] logProbabilities;
  // The step in progress: state j has the weight masses[j] exp(exponents[j]).
  private final double[] masses;
  private final double[] exponents;
  private final double[][] backward;
  private boolean impossible;

  ChainFilter(Layout layout) {
    this(layout, new double[layout.states()][layout.states()]);
  }

  private ChainFilter(Layout layout, double[][] backward) {
    this.layout = layout;
    this.backward = backward;
    probabilities = new double[layout.states()];
    logProbabilities = new double[layout.states()];
    masses = new double[layout.states()];
    exponents = new double[layout.states()];
  }

  @Override
  public double advance(Step step) {
    int d = layout.states();
    if (step.isFirst()) {
      Arrays.fill(probabilities, 1.0 / d);
      impossible = false;
    }
    if (impossible) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] theta = step.parameters();
    double variance = theta[layout.variance()];
    double curvature = -0.5 / variance;
    double largest = Double.NEGATIVE_INFINITY;
    for (int to = 0; to < d; to++) {
      predict(theta, to);
      if (!step.isMissing()) {
        double residual = step.y() - theta[layout.level(to)];
        exponents[to] += curvature * residual * residual;
      }
      largest = Math.max(largest, exponents[to]);
    }
    if (Double.isNaN(largest)) {
      throw step.failure("the levels or the variance are out of range");
    }
    impossible = largest == Double.NEGATIVE_INFINITY;
    if (impossible) {
      return largest;
    }
    double logTotal = normalize(largest);
    return step.isMissing() ? 0 : logTotal - 0.5 * Kernels.log(TWO_PI * variance);
  }

  private void predict(double[] theta, int to) {
    double[] origins = backward[to];
    double total = 0;
    for (int from = 0; from < origins.length; from++) {
      origins[from] = probabilities[from] * theta[layout.transition(from, to)];
      total += origins[from];
    }
    masses[to] = total;
    exponents[to] = 0;
    if (total < TINY) {
      predictByLogarithms(theta, to);
    }
  }

  private void predictByLogarithms(double[] theta, int to) {
    double[] origins = backward[to];
    double largest = Double.NEGATIVE_INFINITY;
    for (int from = 0; from < origins.length; from++) {
      origins[from] =
          (probabilities[from] < TINY ? logProbabilities[from] : Kernels.log(probabilities[from]))
              + Kernels.log(theta[layout.transition(from, to)]);
      largest = Math.max(largest, origins[from]);
    }
    exponents[to] = largest;
    masses[to] = 0;
    for (int from = 0; from < origins.length; from++) {
      origins[from] =
          largest == Double.NEGATIVE_INFINITY ? 1 : Kernels.exp(origins[from] - largest);
      masses[to] += origins[from];
    }
  }

  private double normalize(double largest) {
    double total = 0;
    for (int state = 0; state < probabilities.length; state++) {
      probabilities[state] = masses[state] * Kernels.exp(exponents[state] - largest);
      total += probabilities[state];
    }
    double logTotal = largest + Kernels.log(total);
    for (int state = 0; state < probabilities.length; state++) {
      probabilities[state] /= total;
      if (probabilities[state] < TINY) {
        logProbabilities[state] = Kernels.log(masses[state]) + exponents[state] - logTotal;
      }
    }
    return logTotal;
  }

  /** Writes p(x_{t-1} | x_t = state, y_1..y_{t-1}) for the latest step. */
  void origins(int state, double[] out) {
    double scale = 1 / masses[state];
    for (int from = 0; from < layout.states(); from++) {
      out[from] = scale * backward[state][from];
    }
  }

  @Override
  public double mean(int component) {
    return probabilities[component];
  }

  @Override
  public double variance(int component) {
    return probabilities[component] * (1 - probabilities[component]);
  }

  @Override
  public void sample(RandomStream random, double[] state) {
    int d = layout.states();
    Arrays.fill(state, 0, d, 0);
    state[random.categorical(probabilities, d, Kernels.sum(probabilities, d))] = 1;
  }

  @Override
  public void startAt(double[] state) {
    System.arraycopy(state, 0, probabilities, 0, probabilities.length);
    Kernels.log(probabilities, logProbabilities, probabilities.length);
    impossible = false;
  }

  @Override
  public Filter sibling() {
    return new ChainFilter(layout, backward);
  }

  @Override
  public void copyFrom(Filter sibling) {
    ChainFilter other = (ChainFilter) sibling;
    System.arraycopy(other.probabilities, 0, probabilities, 0, probabilities.length);
    System.arraycopy(other.logProbabilities, 0, logProbabilities, 0, probabilities.length);
    impossible = other.impossible;
  }
}
