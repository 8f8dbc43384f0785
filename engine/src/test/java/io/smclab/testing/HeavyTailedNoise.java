package io.smclab.testing;

import io.smclab.exact.Quadrature;
import io.smclab.model.Cloud;
import io.smclab.model.Parameter;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/**
 * An AR(1) state seen in Student noise of four degrees of freedom. It is no exponential family and
 * gives no score, but quadrature gives its likelihood.
 */
public class HeavyTailedNoise implements Quadrature {
  private static final ParameterSpace SPACE =
      ParameterSpace.of(
          Parameter.between("phi", -1, 1, "the coefficient"),
          Parameter.positive("state_var", "the variance of the state's noise"),
          Parameter.positive("scale", "the scale of the observation's noise"));

  /** The model. */
  public HeavyTailedNoise() {}

  @Override
  public String name() {
    return "heavy-tailed-noise";
  }

  @Override
  public String description() {
    return "y_t = x_t + scale t_4";
  }

  @Override
  public ParameterSpace parameters() {
    return SPACE;
  }

  @Override
  public double initialMean(Step step) {
    return 0;
  }

  @Override
  public double initialVariance(Step step) {
    return step.parameter(1) / (1 - step.parameter(0) * step.parameter(0));
  }

  @Override
  public void transitionMeans(Step step, Cloud previous, double[] means) {
    Kernels.scale(step.parameter(0), previous.values(), means, previous.size());
  }

  @Override
  public double transitionVariance(Step step) {
    return step.parameter(1);
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    int n = current.size();
    double scale = step.parameter(2);
    Kernels.quadratic(current.values(), step.y(), 0.25 / (scale * scale), 1, logDensity, n);
    Kernels.log(logDensity, logDensity, n);
    Kernels.linear(-2.5, logDensity, Kernels.log(0.375 / scale), logDensity, n);
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    observation[0] =
        state[0]
            + step.parameter(2) * step.random().normal() / Math.sqrt(step.random().gamma(2) / 2);
  }

  @Override
  public double resolution(Step step) {
    return 0.4 * step.parameter(2);
  }
}
