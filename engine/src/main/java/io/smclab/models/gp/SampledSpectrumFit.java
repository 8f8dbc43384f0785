package io.smclab.models.gp;

import static io.smclab.models.gp.GpStateSpace.LENGTH_SCALE;
import static io.smclab.models.gp.GpStateSpace.SIGNAL_VAR;
import static io.smclab.models.gp.GpStateSpace.STATE_VAR;

import io.smclab.ml.Maximizer;
import io.smclab.model.Constraints;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;

/**
 * The M-step of Appendix C in Lindholm and Lindsten, from the squares of the drawn weights. The
 * high frequencies are mere prior draws, which hold the length scale close to where it is.
 */
final class SampledSpectrumFit implements SpectrumFit {
  private final SineBasis basis;
  private final RandomStream random;
  private final double[] squares;

  SampledSpectrumFit(SineBasis basis, RandomStream random) {
    this.basis = basis;
    this.random = random;
    squares = new double[basis.size()];
  }

  @Override
  public double[] statistics(WeightRegression regression, double[] theta) {
    for (int j = 0; j < squares.length; j++) {
      double weight =
          j < regression.count()
              ? regression.weights()[j] / Math.sqrt(theta[STATE_VAR])
              : random.normal() * Kernels.exp(logSpectrum(j, theta) / 2);
      squares[j] = weight * weight;
    }
    return squares;
  }

  @Override
  public void maximize(double[] statistics, Constraints constraints, double[] theta) {
    double[] best = new Maximizer(at -> logPrior(statistics, at), constraints).maximize(theta);
    constraints.assign(theta, LENGTH_SCALE, best[LENGTH_SCALE]);
    constraints.assign(theta, SIGNAL_VAR, best[SIGNAL_VAR]);
  }

  private double logPrior(double[] statistics, double[] theta) {
    double sum = 0;
    for (int j = 0; j < statistics.length; j++) {
      double logVariance = logSpectrum(j, theta);
      sum += logVariance + statistics[j] * Kernels.exp(-logVariance);
    }
    return -sum / 2;
  }

  private double logSpectrum(int index, double[] theta) {
    return basis.logSpectrum(index, theta[LENGTH_SCALE], theta[SIGNAL_VAR]);
  }
}
