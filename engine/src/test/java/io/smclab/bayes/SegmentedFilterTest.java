package io.smclab.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.filter.Filter;
import io.smclab.filter.FilterOptions;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Resampling;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.models.LinearGaussian;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SegmentedFilterTest {
  private static final double[] THETA = {0.9, 0.6, 1};
  private static final LinearGaussian MODEL = new LinearGaussian();
  private static final double[] Y = {
    0.3, -1.2, Double.NaN, 0.8, 2.1, 1.4, -0.2, 0.1, -1.5, -0.7, 0.4, 1.1
  };

  private record Pass(double likelihood, double mean, double square) {}

  // Off centre and too wide, so that the joins matter.
  private static void sampleStart(Step step, Cloud first, double[] logDensity) {
    Arrays.fill(first.values(), 0.7);
    step.random().addNormals(1, first.values(), 2, first.values(), first.size());
    Kernels.logNormalDensity(first.values(), 0.7, 4, logDensity, first.size());
  }

  private static Pass pass(Filter filter, StreamKey key, int segment, SegmentStart start) {
    Step step = new Step(MODEL, key.stream());
    Observation row = new Observation(1, 0);
    step.parameters(THETA);
    step.start();
    double logLikelihood = 0;
    Filter current = filter;
    for (int t = 0; t < Y.length; t++) {
      if (t > 0 && t % segment == 0) {
        ((SegmentedFilter) current).cut(start);
      }
      Filter copy = current.sibling();
      copy.copyFrom(current);
      current = copy;
      row.values()[0] = Y[t];
      step.advance(row);
      logLikelihood += current.advance(step);
    }
    double mean = current.mean(0);
    return new Pass(Math.exp(logLikelihood), mean, current.variance(0) + mean * mean);
  }

  private static void assertUnbiased(int segment, FilterOptions options, SegmentStart start) {
    Pass exact = pass(MODEL.exactFilter(), StreamKey.of(0), Y.length, start);
    List<Pass> passes =
        MonteCarlo.replicate(
            segment,
            3000,
            key ->
                pass(
                    new SegmentedFilter(MODEL, new ParticleFilter(MODEL, options, 16), 16),
                    key,
                    segment,
                    start));
    double[] ratios = MonteCarlo.values(passes, p -> p.likelihood() / exact.likelihood());
    MonteCarlo.assertMean("likelihood", ratios, 1);
    assertThat(MonteCarlo.tolerance(ratios)).as("the test's resolution").isLessThan(0.2);
    MonteCarlo.assertMean(
        "mean", MonteCarlo.values(passes, p -> p.likelihood() * (p.mean() - exact.mean())), 0);
    MonteCarlo.assertMean(
        "square",
        MonteCarlo.values(passes, p -> p.likelihood() * (p.square() - exact.square())),
        0);
  }

  @Test
  @Tag("slow")
  void theLikelihoodAndTheStateAreUnbiasedForAnyLengthOfSegment() {
    for (int segment : new int[] {1, 2, 4, 5}) {
      assertUnbiased(segment, FilterOptions.BOOTSTRAP, SegmentedFilterTest::sampleStart);
    }
  }

  @Test
  void soTheyAreUnderAnAdaptiveAuxiliaryFilter() {
    assertUnbiased(
        3,
        new FilterOptions(FilterOptions.Kind.AUXILIARY, Resampling.STRATIFIED, 0.5),
        SegmentedFilterTest::sampleStart);
  }

  @Test
  @Tag("slow")
  void soTheyAreFromThePredictionAtOtherParameters() {
    Cloud last = new Cloud(1, 3);
    Arrays.setAll(last.values(), j -> j - 1.0);
    assertUnbiased(
        4, FilterOptions.BOOTSTRAP, new PredictiveStart(MODEL, last, new double[] {0.5, 2, 1}));
  }
}
