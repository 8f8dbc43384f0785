package example;

import io.smclab.model.Parameter;
import io.smclab.model.Step;
import io.smclab.model.simple.NamedModel;
import io.smclab.model.simple.ScalarModel;
import io.smclab.numerics.Kernels;
import org.hipparchus.special.Gamma;

/** The least that a model needs: x_t = phi x_{t-1} + noise, and y_t ~ Poisson(rate exp(x_t)). */
public class Counts extends NamedModel implements ScalarModel {
  static final int PHI = 0;
  static final int STATE_VAR = 1;
  static final int RATE = 2;

  public Counts() {
    this("counts");
  }

  Counts(String name) {
    super(
        name,
        "Poisson counts with an AR(1) log-rate",
        Parameter.between("phi", -1, 1, "the persistence of the log-rate"),
        Parameter.positive("state_var", "the variance of its noise"),
        Parameter.positive("rate", "the mean count when the state is 0"));
  }

  @Override
  public double drawInitial(Step step) {
    return step.random().normal();
  }

  @Override
  public double drawTransition(Step step, double previous) {
    double sd = Math.sqrt(step.parameter(STATE_VAR));
    return step.parameter(PHI) * previous + sd * step.random().normal();
  }

  @Override
  public double drawObservation(Step step, double state) {
    return (double) step.random().poisson(step.parameter(RATE) * Kernels.exp(state));
  }

  @Override
  public double logObservation(Step step, double state) {
    double logMean = Kernels.log(step.parameter(RATE)) + state;
    return step.y() * logMean - Kernels.exp(logMean) - Gamma.logGamma(step.y() + 1);
  }
}
