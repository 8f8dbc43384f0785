package io.smclab.random;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;

/** The statistical test that every sampler must pass. */
final class GoodnessOfFit {
  private GoodnessOfFit() {}

  /** One chi-square test for all samplers. It fails on a correct one with chance 1e-4. */
  static void assertFits(
      DoubleSupplier sampler, double[] edges, DoubleUnaryOperator cdf, int draws) {
    long[] counts = new long[edges.length + 1];
    for (int i = 0; i < draws; i++) {
      int at = Arrays.binarySearch(edges, sampler.getAsDouble());
      counts[at >= 0 ? at : -at - 1]++;
    }
    double statistic = 0;
    for (int b = 0; b < counts.length; b++) {
      double expected =
          draws
              * ((b < edges.length ? cdf.applyAsDouble(edges[b]) : 1)
                  - (b > 0 ? cdf.applyAsDouble(edges[b - 1]) : 0));
      statistic += Math.pow((double) counts[b] - expected, 2) / expected;
    }
    assertThat(ChiSquaredDistribution.of(edges.length).survivalProbability(statistic))
        .isGreaterThan(MonteCarlo.FALSE_ALARM);
  }

  // Twenty even bins, and tails that halve down to an expected count of about ten.
  static double[] levels(int draws) {
    DoubleStream tails =
        DoubleStream.iterate(0.025, p -> p * draws >= 10, p -> p / 2)
            .flatMap(p -> DoubleStream.of(p, 1 - p));
    return DoubleStream.concat(IntStream.range(1, 20).mapToDouble(k -> k / 20.0), tails)
        .sorted()
        .toArray();
  }

  static void assertFits(DoubleSupplier sampler, ContinuousDistribution law, int draws) {
    assertFits(
        sampler,
        Arrays.stream(levels(draws)).map(law::inverseCumulativeProbability).toArray(),
        law::cumulativeProbability,
        draws);
  }
}
