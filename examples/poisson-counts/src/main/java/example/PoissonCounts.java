package example;

import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Constraints;
import io.smclab.model.ExponentialFamily;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.model.simple.ScalarDensities;
import io.smclab.model.simple.Terms;
import io.smclab.numerics.Kernels;
import io.smclab.series.StoredSeries;
import java.util.Arrays;

/** The same model with densities, statistics and an M-step, which open the EM methods to it. */
public class PoissonCounts extends Counts implements ScalarDensities, ExponentialFamily {
  static final Terms STATISTICS =
      Terms.none()
          .transition("prev_sq", (step, previous, state) -> previous * previous)
          .transition("cross", (step, previous, state) -> previous * state)
          .transition("curr_sq", (step, previous, state) -> state * state)
          .observation("count", (step, previous, state) -> step.y())
          .observation("exposure", (step, previous, state) -> Kernels.exp(state));

  public PoissonCounts() {
    this("poisson-counts");
  }

  PoissonCounts(String name) {
    super(name);
  }

  @Override
  public double logInitial(Step step, double state) {
    return Kernels.logNormalDensity(state, 0, 1);
  }

  @Override
  public double logTransition(Step step, double previous, double state) {
    return Kernels.logNormalDensity(
        state, step.parameter(PHI) * previous, step.parameter(STATE_VAR));
  }

  /** EM crawls when a wrong rate is made up for by the level of the state, so start near it. */
  @Override
  public double[] guess(StoredSeries head) {
    double mean = Arrays.stream(head.column(0)).filter(y -> !Double.isNaN(y)).average().orElse(1);
    return new double[] {0.5, 0.5, Math.max(0.01, mean)};
  }

  @Override
  public AdditiveFunctional statistics() {
    return STATISTICS;
  }

  @Override
  public void maximize(Sums sums, Constraints constraints, double[] theta) {
    constraints.assign(theta, PHI, sums.get(1) / sums.get(0));
    double phi = theta[PHI];
    double residual = sums.get(2) - 2 * phi * sums.get(1) + phi * phi * sums.get(0);
    constraints.assign(theta, STATE_VAR, residual / sums.transitions());
    // A block of zeros alone would put the rate at 0, which no later block could undo.
    if (sums.get(3) > 0) {
      constraints.assign(theta, RATE, sums.get(3) / sums.get(4));
    }
  }
}
