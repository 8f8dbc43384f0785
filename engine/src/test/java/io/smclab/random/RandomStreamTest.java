package io.smclab.random;

import static io.smclab.random.GoodnessOfFit.assertFits;
import static io.smclab.random.GoodnessOfFit.levels;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomStreamTest {
  private final RandomStream random = StreamKey.of(1).stream();

  @Test
  void uniformsNormalsAndExponentialsFitFarIntoTheTails() {
    assertFits(random::uniform, UniformContinuousDistribution.of(0, 1), 2_000_000);
    assertFits(random::normal, NormalDistribution.of(0, 1), 20_000_000);
    assertFits(random::exponential, ExponentialDistribution.of(1), 2_000_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 128, 256})
  void normalsAreIndependentAcrossLanesAndPairs(int lag) {
    double[] z = new double[2 * lag];
    int[] next = {lag};
    assertFits(
        () -> {
          if (next[0] == lag) {
            random.normals(z, z.length);
            next[0] = 0;
          }
          int i = next[0]++;
          return (z[i] + z[i + lag]) / Math.sqrt(2);
        },
        NormalDistribution.of(0, 1),
        500_000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, 3.5, 400})
  void gammasAndBetasFit(double shape) {
    assertFits(() -> random.gamma(shape), GammaDistribution.of(shape, 1), 200_000);
    assertFits(() -> random.beta(shape, 2), BetaDistribution.of(shape, 2), 200_000);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 12, 45, 3000})
  void poissonsFit(double mean) {
    PoissonDistribution law = PoissonDistribution.of(mean);
    double[] edges =
        Arrays.stream(levels(20_000)).map(law::inverseCumulativeProbability).distinct().toArray();
    assertFits(
        () -> (double) random.poisson(mean),
        edges,
        k -> law.cumulativeProbability((int) k),
        200_000);
  }

  @Test
  void aCategoricalDrawFollowsItsWeights() {
    double[] weights = {0, 1, 0, 3, 4, 0};
    assertFits(
        () -> random.categorical(weights, 6, 8),
        new double[] {1, 3},
        k -> k == 1 ? 0.125 : 0.5,
        100_000);
    assertThat(IntStream.range(0, 1000).map(i -> random.categorical(weights, 6, 9)))
        .containsOnly(1, 3, 4);
  }

  @Property(seed = "1", tries = 50)
  void bulkDrawsEqualSingleDraws(
      @ForAll @IntRange(max = 700) int first, @ForAll @IntRange(max = 700) int second) {
    RandomStream bulk = StreamKey.of(7).stream();
    double[] head = new double[first];
    double[] rest = new double[second];
    bulk.normals(head, first);
    bulk.addNormals(1, rest, 1, rest, second);
    assertThat(DoubleStream.concat(Arrays.stream(head), Arrays.stream(rest)).toArray())
        .containsExactly(
            DoubleStream.generate(StreamKey.of(7).stream()::normal)
                .limit(first + second)
                .toArray());
  }

  @Test
  void neighbouringKeysGiveUnrelatedStreams() {
    StreamKey root = StreamKey.of(1);
    assertThat(
            List.of(
                root.with(2),
                StreamKey.of(2).with(1),
                root.with("2"),
                root.with("a").with("b"),
                root.with("ab"),
                root))
        .doesNotHaveDuplicates();
    long[] replication = {0};
    assertFits(
        () -> root.with(replication[0]++).stream().uniform(),
        UniformContinuousDistribution.of(0, 1),
        20_000);
  }
}
