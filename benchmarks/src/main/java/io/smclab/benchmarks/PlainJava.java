package io.smclab.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The filter and the forward smoother in ordinary, careful Java: flat arrays and no allocation in a
 * step.
 */
final class PlainJava {
  static final double PHI = 0.95;
  static final double STATE_VAR = 0.1;
  static final double OBS_VAR = 0.6;
  private static final double STATE_SD = Math.sqrt(STATE_VAR);
  private static final double LOG_CONSTANT = -0.5 * Math.log(2 * Math.PI * OBS_VAR);

  private final SplittableRandom random = new SplittableRandom(1);
  private double[] x;
  private double[] previous;
  private double[] weights;
  private double[] previousWeights;
  private double total;

  double logLikelihood(double[] series, int n) {
    start(n);
    double sum = 0;
    for (double y : series) {
      sum += advance(y);
    }
    return sum;
  }

  /** The smoothed sums of x_{t-1}^2, x_{t-1} x_t, x_t^2 and y^2 exp(-x_t). */
  double[] smoothedSums(double[] series, int n) {
    start(n);
    double[][] sums = new double[4][n];
    double[][] spare = new double[4][n];
    for (double y : series) {
      advance(y);
      smooth(y, sums, spare);
      double[][] before = sums;
      sums = spare;
      spare = before;
    }
    double[] result = new double[4];
    for (int k = 0; k < 4; k++) {
      for (int i = 0; i < n; i++) {
        result[k] += weights[i] * sums[k][i] / total;
      }
    }
    return result;
  }

  private void smooth(double y, double[][] before, double[][] after) {
    for (int i = 0; i < x.length; i++) {
      double mass = 0;
      double previousSquare = 0;
      double cross = 0;
      double square = 0;
      double residual = 0;
      for (int j = 0; j < x.length; j++) {
        double noise = x[i] - PHI * previous[j];
        double weight = previousWeights[j] * Math.exp(noise * noise * (-0.5 / STATE_VAR));
        mass += weight;
        previousSquare += weight * (before[0][j] + previous[j] * previous[j]);
        cross += weight * (before[1][j] + previous[j] * x[i]);
        square += weight * before[2][j];
        residual += weight * before[3][j];
      }
      after[0][i] = previousSquare / mass;
      after[1][i] = cross / mass;
      after[2][i] = square / mass + x[i] * x[i];
      after[3][i] = residual / mass + y * y * Math.exp(-x[i]);
    }
  }

  private void start(int n) {
    x = new double[n];
    previous = new double[n];
    weights = new double[n];
    previousWeights = new double[n];
    Arrays.setAll(x, i -> STATE_SD / Math.sqrt(1 - PHI * PHI) * random.nextGaussian());
    Arrays.fill(weights, 1);
    total = n;
  }

  private double advance(double y) {
    double[] spare = previous;
    previous = x;
    x = spare;
    spare = previousWeights;
    previousWeights = weights;
    weights = spare;

    int n = x.length;
    double gap = total / n;
    double point = random.nextDouble() * gap;
    double reach = previousWeights[0];
    for (int i = 0, ancestor = 0; i < n; i++, point += gap) {
      while (reach < point && ancestor < n - 1) {
        reach += previousWeights[++ancestor];
      }
      x[i] = previous[ancestor];
    }
    double scale = 0.5 * y * y / OBS_VAR;
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      x[i] = PHI * x[i] + STATE_SD * random.nextGaussian();
      weights[i] = -0.5 * x[i] - scale * Math.exp(-x[i]);
      largest = weights[i] > largest ? weights[i] : largest;
    }
    double sum = 0;
    for (int i = 0; i < n; i++) {
      weights[i] = Math.exp(weights[i] - largest);
      sum += weights[i];
    }
    total = sum;
    return LOG_CONSTANT + largest + Math.log(sum / n);
  }
}
