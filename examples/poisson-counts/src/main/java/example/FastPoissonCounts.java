package example;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import org.hipparchus.special.Gamma;

/** The filter's two hot methods, rewritten for the whole cloud on the vector kernels. */
public final class FastPoissonCounts extends PoissonCounts {
  public FastPoissonCounts() {
    super("fast-poisson-counts");
  }

  @Override
  public void sampleTransition(Step step, Cloud previous, Cloud current) {
    double sd = Math.sqrt(step.parameter(STATE_VAR));
    step.random()
        .addNormals(step.parameter(PHI), previous.values(), sd, current.values(), current.size());
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    int n = current.size();
    double logRate = Kernels.log(step.parameter(RATE));
    double constant = step.y() * logRate - Gamma.logGamma(step.y() + 1);
    Kernels.exp(1, current.values(), logRate, logDensity, n);
    Kernels.linear(step.y(), current.values(), -1, logDensity, constant, logDensity, n);
  }
}
