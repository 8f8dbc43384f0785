package io.smclab.ml.empirical;

import io.smclab.filter.Trajectory;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.GaussianTransition;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.series.StoredSeries;
import java.util.List;

/**
 * x_t = 0.6 x_{t-1} + drift[t mod 6] + N(0, 0.5) and y_t = x_t + N(0, 0.5), under the prior
 * drift[j] ~ N(drift_mean, drift_var). All is linear and Gaussian, so the marginal likelihood is
 * known.
 */
class SeasonalDrift implements PathGibbs, GaussianTransition {
  static final int SEASONS = 6;
  static final double PHI = 0.6;
  static final double NOISE = 0.5;
  private static final int MEAN = SEASONS;
  private static final int VARIANCE = SEASONS + 1;

  @Override
  public String name() {
    return "seasonal-drift";
  }

  @Override
  public String description() {
    return "An AR(1) state with a drift for each season";
  }

  @Override
  public ParameterSpace parameters() {
    return ParameterSpace.of(
        Parameter.real("drift", "the drift of each season").vector(SEASONS),
        Parameter.real("drift_mean", "the prior's mean"),
        Parameter.positive("drift_var", "the prior's variance"));
  }

  @Override
  public List<String> hyperparameters() {
    return List.of("drift_mean", "drift_var");
  }

  @Override
  public double initialMean(Step step) {
    return 0;
  }

  @Override
  public double initialVariance(Step step) {
    return NOISE;
  }

  @Override
  public void transitionMeans(Step step, Cloud previous, double[] means) {
    double drift = step.parameter((int) (step.time() % SEASONS));
    Kernels.linear(PHI, previous.values(), drift, means, previous.size());
  }

  @Override
  public double transitionVariance(Step step) {
    return NOISE;
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    Kernels.logNormalDensity(current.values(), step.y(), NOISE, logDensity, current.size());
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    observation[0] = state[0] + Math.sqrt(NOISE) * step.random().normal();
  }

  @Override
  public void sampleParameters(
      Trajectory path,
      StoredSeries series,
      FreeParameters drawn,
      RandomStream random,
      double[] theta) {
    double[] x = path.component(0);
    for (int j : drawn.indices()) {
      double precision = 1 / theta[VARIANCE];
      double shift = theta[MEAN] / theta[VARIANCE];
      for (int t = j == 0 ? SEASONS : j; t < x.length; t += SEASONS) {
        precision += 1 / NOISE;
        shift += (x[t] - PHI * x[t - 1]) / NOISE;
      }
      theta[j] = shift / precision + random.normal() / Math.sqrt(precision);
    }
  }

  @Override
  public double[] priorStatistics(double[] theta) {
    return new double[] {
      Kernels.sum(theta, SEASONS) / SEASONS, Kernels.dot(theta, theta, SEASONS) / SEASONS
    };
  }

  @Override
  public void maximizePrior(double[] statistics, Constraints constraints, double[] theta) {
    constraints.assign(theta, MEAN, statistics[0]);
    double mean = theta[MEAN];
    constraints.assign(theta, VARIANCE, statistics[1] - 2 * mean * statistics[0] + mean * mean);
  }
}
