package io.smclab.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResamplerTest {
  @Test
  void tenEqualWeightsAndAUniformJustUnderOneStayInRange() {
    double[] weights = new double[10];
    Arrays.fill(weights, 0.1);
    int[] ancestors = new int[10];
    for (double total :
        new double[] {1, Kernels.sum(weights, 10), Math.nextDown(1.0), Math.nextUp(1.0)}) {
      for (double uniform : new double[] {Math.nextDown(1.0), 0x1p-53}) {
        new Resampler(Resampling.SYSTEMATIC).systematic(uniform, weights, 10, total, ancestors, 10);
        assertThat(Arrays.stream(ancestors)).allMatch(a -> a >= 0 && a < 10).isSorted();
      }
    }
  }

  @Property(seed = "1", tries = 400)
  void ancestorsAreSortedAndNeverWeightless(
      @ForAll Resampling scheme,
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int n,
      @ForAll @IntRange(min = 1, max = 40) int count) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] weights = random.doubles(n).map(u -> u < 0.4 ? 0 : Math.pow(u, 20)).toArray();
    weights[random.nextInt(n)] = 1;
    double total = Kernels.sum(weights, n);
    int[] ancestors = new int[count];
    new Resampler(scheme).draw(StreamKey.of(seed).stream(), weights, n, total, ancestors, count);
    assertThat(Arrays.stream(ancestors)).allMatch(a -> weights[a] > 0).isSorted();
    for (int i = 0; i < n; i++) {
      double surplus = offspring(ancestors, i) - count * weights[i] / total;
      switch (scheme) {
        case SYSTEMATIC -> assertThat(surplus).isStrictlyBetween(-1.0, 1.0);
        case STRATIFIED -> assertThat(surplus).isStrictlyBetween(-2.0, 2.0);
        case RESIDUAL -> assertThat(surplus).isGreaterThan(-1);
        case MULTINOMIAL -> {}
      }
    }
  }

  // One resampler serves sizes that go up and down, so its work space holds stale entries.
  @Property(seed = "2", tries = 60)
  void ancestorsInvertTheCumulativeWeights(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Resampler systematic = new Resampler(Resampling.SYSTEMATIC);
    Resampler multinomial = new Resampler(Resampling.MULTINOMIAL);
    for (int round = 0; round < 4; round++) {
      int most = round % 2 == 0 ? 1500 : 60;
      int n = random.nextInt(1, most);
      int count = random.nextInt(1, most);
      double[] weights = random.doubles(n).map(u -> u < 0.4 ? 0 : Math.pow(u, 20)).toArray();
      weights[random.nextInt(n)] = 1;
      double total = Kernels.sum(weights, n);
      int[] ancestors = new int[count];
      double[] points = new double[count];

      double uniform = random.nextDouble();
      systematic.systematic(uniform, weights, n, total, ancestors, count);
      Arrays.setAll(points, j -> (j + 1 - uniform) / count);
      assertThat(ancestors).isEqualTo(quantiles(weights, total, points));

      multinomial.draw(StreamKey.of(seed).stream(), weights, n, total, ancestors, count);
      double[] arrivals = new double[count + 1];
      StreamKey.of(seed).stream().exponentials(arrivals, count + 1);
      Arrays.parallelPrefix(arrivals, Double::sum);
      Arrays.setAll(points, j -> arrivals[j] / arrivals[count]);
      assertThat(ancestors).isEqualTo(quantiles(weights, total, points));
    }
  }

  private static int[] quantiles(double[] weights, double total, double[] points) {
    int[] found = new int[points.length];
    for (int j = 0; j < points.length; j++) {
      for (double sum = weights[0]; sum < points[j] * total; sum += weights[found[j]]) {
        found[j]++;
      }
    }
    return found;
  }

  @Test
  void aTotalFarShortOfTheWeightsIsRefused() {
    Resampler resampler = new Resampler(Resampling.SYSTEMATIC);
    assertThatThrownBy(() -> resampler.systematic(0.5, new double[] {9, 9}, 2, 1, new int[2], 2))
        .hasMessage("the weights do not sum to their total, 1.0");
  }

  @ParameterizedTest
  @EnumSource(Resampling.class)
  void offspringAreUnbiased(Resampling scheme) {
    double[] weights = {0.3, 0, 1, 0.05, 0.65};
    List<int[]> draws = draws(scheme, weights);
    for (int i : new int[] {0, 2, 3, 4}) {
      MonteCarlo.assertMean(
          "offspring of " + i, MonteCarlo.values(draws, a -> offspring(a, i)), 7 * weights[i] / 2);
    }
  }

  @Test
  void multinomialOffspringHaveTheBinomialVariance() {
    List<int[]> draws = draws(Resampling.MULTINOMIAL, new double[] {0.5, 1, 0.5});
    MonteCarlo.assertMean(
        "variance", MonteCarlo.values(draws, a -> Math.pow(offspring(a, 1) - 3.5, 2)), 7 * 0.25);
  }

  private static List<int[]> draws(Resampling scheme, double[] weights) {
    RandomStream random = StreamKey.of(1).stream();
    Resampler resampler = new Resampler(scheme);
    List<int[]> draws = Stream.generate(() -> new int[7]).limit(40_000).toList();
    draws.forEach(ancestors -> resampler.draw(random, weights, weights.length, 2, ancestors, 7));
    return draws;
  }

  private static double offspring(int[] ancestors, int parent) {
    return (double) Arrays.stream(ancestors).filter(a -> a == parent).count();
  }
}
