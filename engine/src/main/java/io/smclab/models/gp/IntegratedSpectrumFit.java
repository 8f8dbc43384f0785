package io.smclab.models.gp;

import static io.smclab.models.gp.GpStateSpace.LENGTH_SCALE;
import static io.smclab.models.gp.GpStateSpace.SIGNAL_VAR;
import static io.smclab.models.gp.GpStateSpace.STATE_VAR;

import io.smclab.model.Constraints;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/**
 * The M-step with the weights integrated out. The density of a path then has no sufficient
 * statistics, so each sweep gives its quadratic expansion in u = (log length_scale, log
 * signal_var): a curvature H, and H u + g for the exact gradient g. Their running mean comes to
 * rest where g has posterior mean zero, whatever H is, and by Fisher's identity that is a
 * stationary point of the marginal likelihood.
 */
final class IntegratedSpectrumFit implements SpectrumFit {
  private static final int LENGTH_CURVATURE = 0;
  private static final int CROSS_CURVATURE = 1;
  private static final int SIGNAL_CURVATURE = 2;
  private static final int LENGTH_TARGET = 3;
  private static final int SIGNAL_TARGET = 4;
  private static final double SMALLEST_DAMPING = 0.01;

  private final SineBasis basis;
  private final double[] slopes;
  private final double[] mean;
  private final double[] column;
  private final double[] expansion = new double[5];

  IntegratedSpectrumFit(SineBasis basis) {
    this.basis = basis;
    slopes = new double[basis.size()];
    mean = new double[basis.size()];
    column = new double[basis.size()];
  }

  @Override
  public double[] statistics(WeightRegression regression, double[] theta) {
    int n = regression.count();
    // The derivative of each log spectral density in log length_scale. In log signal_var it is 1.
    for (int j = 0; j < n; j++) {
      double phase = theta[LENGTH_SCALE] * basis.frequency(j);
      slopes[j] = 1 - phase * phase;
    }
    regression.scaledMean(mean);
    Arrays.fill(expansion, 0);
    double lengthGradient = 0;
    double signalGradient = 0;
    for (int j = 0; j < n; j++) {
      regression.scaledCovariance(j, column);
      column[j] -= 1;
      double excess = (mean[j] * mean[j] / theta[STATE_VAR] + column[j]) / 2;
      lengthGradient += slopes[j] * excess;
      signalGradient += excess;
      // The Fisher information of a Gaussian regression with these inputs.
      Kernels.multiply(column, column, column, n);
      double sloped = Kernels.dot(column, slopes, n) / 2;
      expansion[LENGTH_CURVATURE] += slopes[j] * sloped;
      expansion[CROSS_CURVATURE] += sloped;
      expansion[SIGNAL_CURVATURE] += Kernels.sum(column, n) / 2;
    }
    // With this added, not even a unit step size moves u by more than 1.
    double damping = SMALLEST_DAMPING + Math.abs(lengthGradient) + Math.abs(signalGradient);
    expansion[LENGTH_CURVATURE] += damping;
    expansion[SIGNAL_CURVATURE] += damping;
    double length = Kernels.log(theta[LENGTH_SCALE]);
    double signal = Kernels.log(theta[SIGNAL_VAR]);
    expansion[LENGTH_TARGET] =
        expansion[LENGTH_CURVATURE] * length + expansion[CROSS_CURVATURE] * signal + lengthGradient;
    expansion[SIGNAL_TARGET] =
        expansion[CROSS_CURVATURE] * length + expansion[SIGNAL_CURVATURE] * signal + signalGradient;
    return expansion;
  }

  @Override
  public void maximize(double[] s, Constraints constraints, double[] theta) {
    double cross = s[CROSS_CURVATURE];
    double length =
        constraints.isFree(SIGNAL_VAR)
            ? (s[SIGNAL_CURVATURE] * s[LENGTH_TARGET] - cross * s[SIGNAL_TARGET])
                / (s[SIGNAL_CURVATURE] * s[LENGTH_CURVATURE] - cross * cross)
            : (s[LENGTH_TARGET] - cross * Kernels.log(theta[SIGNAL_VAR])) / s[LENGTH_CURVATURE];
    constraints.assign(theta, LENGTH_SCALE, Kernels.exp(length));
    double signal =
        (s[SIGNAL_TARGET] - cross * Kernels.log(theta[LENGTH_SCALE])) / s[SIGNAL_CURVATURE];
    constraints.assign(theta, SIGNAL_VAR, Kernels.exp(signal));
  }
}
