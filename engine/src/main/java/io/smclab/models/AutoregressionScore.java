package io.smclab.models;

import static io.smclab.models.Autoregression.OBS_VAR;
import static io.smclab.models.Autoregression.PHI;
import static io.smclab.models.Autoregression.STATE_VAR;

import io.smclab.model.Cloud;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.List;

/** The derivatives of an AR(1) model's complete log-likelihood. */
final class AutoregressionScore implements SeparableFunctional {
  private final Autoregression model;

  AutoregressionScore(Autoregression model) {
    this.model = model;
  }

  @Override
  public List<String> names() {
    return List.of("phi", "state_var", "obs_var");
  }

  @Override
  public int factorCount() {
    return 1;
  }

  @Override
  public void addPrevious(Step step, Cloud previous, double[][] sums, double[][] factors) {
    int n = previous.size();
    double[] x = previous.values();
    System.arraycopy(x, 0, factors[0], 0, n);
    if (step.isDiffuse()) {
      return;
    }
    double phi = step.parameter(PHI);
    double q = step.parameter(STATE_VAR);
    if (step.isFirst() && model.startsStationary()) {
      // The stationary law's terms in x_0^2 cancel the transition's, wholly for phi.
      Kernels.linear(1, sums[PHI], -phi / ((1 - phi) * (1 + phi)), sums[PHI], n);
      Kernels.linear(1, sums[STATE_VAR], -0.5 / q, sums[STATE_VAR], n);
      Kernels.addProduct(0.5 / (q * q), x, x, sums[STATE_VAR], n);
    } else {
      Kernels.addProduct(-phi / q, x, x, sums[PHI], n);
      Kernels.addProduct(0.5 * phi * phi / (q * q), x, x, sums[STATE_VAR], n);
    }
  }

  @Override
  public void addCurrent(Step step, double[][] factors, Cloud current, double[][] sums) {
    int n = current.size();
    double[] x = current.values();
    if (!step.isDiffuse()) {
      double q = step.parameter(STATE_VAR);
      Kernels.addProduct(1 / q, factors[0], x, sums[PHI], n);
      Kernels.addProduct(-step.parameter(PHI) / (q * q), factors[0], x, sums[STATE_VAR], n);
      Kernels.addProduct(0.5 / (q * q), x, x, sums[STATE_VAR], n);
      Kernels.linear(1, sums[STATE_VAR], -0.5 / q, sums[STATE_VAR], n);
    }
    if (!step.isMissing()) {
      double v = step.parameter(OBS_VAR);
      double[] residuals = step.scratch(0, n);
      model.squaredResiduals(step, current, residuals);
      Kernels.linear(1, sums[OBS_VAR], 0.5 / (v * v), residuals, -0.5 / v, sums[OBS_VAR], n);
    }
  }
}
