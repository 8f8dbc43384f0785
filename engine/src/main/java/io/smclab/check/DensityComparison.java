package io.smclab.check;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Tests that a sampler draws from a density f, in any dimension, discrete or not. With a known law
 * g beside it, draws from f weighted by g / (f + g) and draws from g weighted by f / (f + g) are
 * samples of the same measure. The weights are bounded, so the test needs no moments of f.
 */
final class DensityComparison {
  static final int DRAWS = 20_000;

  private static final int PILOT_DRAWS = 2_000;

  private DensityComparison() {}

  /** A law for each component, close to the sampler's. */
  static List<EmpiricalLaw> marginals(IntFunction<Cloud> sampler) {
    Cloud pilot = sampler.apply(PILOT_DRAWS);
    return IntStream.range(0, pilot.stateSize())
        .mapToObj(c -> new EmpiricalLaw(pilot.component(c)))
        .toList();
  }

  /** Throws a {@link Fault} that names the two methods, if they disagree. */
  static void compare(
      String methods, Step step, IntFunction<Cloud> sampler, Function<Cloud, double[]> logDensity) {
    List<EmpiricalLaw> laws = marginals(sampler);
    Cloud own = sampler.apply(DRAWS);
    Cloud known = new Cloud(own.stateSize(), DRAWS);
    for (int c = 0; c < laws.size(); c++) {
      EmpiricalLaw law = laws.get(c);
      Arrays.setAll(known.component(c), i -> law.draw(step.random()));
    }
    double[] atOwn = logDensity.apply(own);
    for (double value : atOwn) {
      if (!Double.isFinite(value)) {
        throw new Fault(
            methods + " disagree at step " + step.time() + ": a draw has log-density " + value);
      }
    }
    WeightedSample drawn = weighted(own, atOwn, laws, 1);
    WeightedSample expected = weighted(known, logDensity.apply(known), laws, -1);
    double distance = drawn.distance(expected, laws);
    if (!(distance <= WeightedSample.CRITICAL)) {
      double factor = expected.total() / drawn.total();
      Kernels.scale(1 / factor, expected.weights(), expected.weights(), DRAWS);
      boolean sameShape = drawn.distance(expected, laws) <= WeightedSample.CRITICAL;
      throw new Fault(
          methods
              + " disagree at step "
              + step.time()
              + ", by "
              + Math.round(distance)
              + " standard errors"
              + (sameShape
                  ? String.format(
                      Locale.ROOT,
                      ": the density seems to lack a constant, and to integrate to %.2g",
                      factor)
                  : ""));
    }
  }

  // A formula may give NaN outside its support, where only the known law goes.
  private static WeightedSample weighted(
      Cloud draws, double[] logDensity, List<EmpiricalLaw> laws, int sign) {
    double[] weights = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      double logRatio = logDensity[i];
      for (int c = 0; c < laws.size(); c++) {
        logRatio -= laws.get(c).logDensity(draws.component(c)[i]);
      }
      weights[i] = Double.isNaN(logRatio) ? 0 : 1 / (1 + Kernels.exp(sign * logRatio));
    }
    return new WeightedSample(draws, weights);
  }
}
