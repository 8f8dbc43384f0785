package io.smclab.random;

import static io.smclab.random.GoodnessOfFit.assertFits;
import static io.smclab.random.GoodnessOfFit.levels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LawTest {
  private static final int N = 101;

  private final RandomStream random = StreamKey.of(1).stream();
  private final double[][] work = new double[Law.WORK_ROWS][N];
  private final double[] out = new double[N];

  /** A law as commons-statistics has it. */
  private record Exact(
      DoubleUnaryOperator cdf, DoubleUnaryOperator quantile, DoubleUnaryOperator logDensity) {
    static Exact of(ContinuousDistribution law) {
      return of(law, 0, 1);
    }

    static Exact of(ContinuousDistribution law, double centre, double scale) {
      return new Exact(
          x -> law.cumulativeProbability((x - centre) / scale),
          p -> centre + scale * law.inverseCumulativeProbability(p),
          x -> law.logDensity((x - centre) / scale) - Math.log(scale));
    }

    static Exact of(DiscreteDistribution law, int shift) {
      return new Exact(
          x -> law.cumulativeProbability((int) x - shift),
          p -> law.inverseCumulativeProbability(p) + shift,
          x -> law.logProbability((int) x - shift));
    }

    static Exact reciprocalOf(ContinuousDistribution law) {
      return new Exact(
          x -> law.survivalProbability(1 / x),
          p -> 1 / law.inverseSurvivalProbability(p),
          x -> law.logDensity(1 / x) - 2 * Math.log(x));
    }
  }

  private static Exact exact(Law law, double[] v) {
    return switch (law) {
      case NORMAL -> Exact.of(NormalDistribution.of(v[0], v[1]));
      case LOG_NORMAL -> Exact.of(LogNormalDistribution.of(v[0], v[1]));
      case STUDENT_T -> Exact.of(TDistribution.of(v[2]), v[0], v[1]);
      case LAPLACE -> Exact.of(LaplaceDistribution.of(v[0], v[1]));
      case CAUCHY -> Exact.of(CauchyDistribution.of(v[0], v[1]));
      case GAMMA -> Exact.of(GammaDistribution.of(v[0], 1), 0, v[1]);
      case INVERSE_GAMMA -> Exact.reciprocalOf(GammaDistribution.of(v[0], 1 / v[1]));
      case EXPONENTIAL -> Exact.of(ExponentialDistribution.of(v[0]));
      case BETA -> Exact.of(BetaDistribution.of(v[0], v[1]));
      case UNIFORM -> Exact.of(UniformContinuousDistribution.of(v[0], v[1]));
      case POISSON -> Exact.of(PoissonDistribution.of(v[0]), 0);
      case POISSON_LOG -> Exact.of(PoissonDistribution.of(Math.exp(v[0])), 0);
      case BERNOULLI -> Exact.of(BinomialDistribution.of(1, v[0]), 0);
      case BINOMIAL -> Exact.of(BinomialDistribution.of((int) v[0], v[1]), 0);
      case NEGATIVE_BINOMIAL ->
          Exact.of(PascalDistribution.of((int) v[1], v[1] / (v[0] + v[1])), 0);
      // The cases give the chances of a binomial law.
      case CATEGORICAL -> Exact.of(BinomialDistribution.of(2, Math.sqrt(v[2])), 1);
    };
  }

  static Stream<String> cases() {
    return """
        NORMAL 0 1; NORMAL -3e8 1e-3; LOG_NORMAL 1 0.5; LOG_NORMAL -40 9
        STUDENT_T 1 2 0.5; STUDENT_T 0 1e-9 4; STUDENT_T -5 3 3e5
        LAPLACE 2 1e-6; LAPLACE -1e9 1e7; CAUCHY 2 1e-6; CAUCHY -1e9 1e7
        GAMMA 0.1 3; GAMMA 1 1e-9; GAMMA 7.5 1e9; GAMMA 1e7 2
        INVERSE_GAMMA 0.3 2; INVERSE_GAMMA 2.5 0.025; INVERSE_GAMMA 1e6 1e6
        EXPONENTIAL 1e-9; EXPONENTIAL 1e9; UNIFORM -1 3; UNIFORM 1e9 2e9
        BETA 0.2 0.7; BETA 1 1; BETA 3 2e4; BETA 1e6 3e6
        POISSON 0.002; POISSON 3; POISSON 149.9; POISSON 150; POISSON 900; POISSON 2e7
        POISSON_LOG -2; POISSON_LOG 4; POISSON_LOG 13; BERNOULLI 0.002; BERNOULLI 0.7
        BINOMIAL 1 0.25; BINOMIAL 7 0.9; BINOMIAL 299 0.5; BINOMIAL 300 0.5; BINOMIAL 90 0.25
        BINOMIAL 23000 1e-4; BINOMIAL 23000 0.001; BINOMIAL 23000 0.99; BINOMIAL 600 0.25
        BINOMIAL 2e9 1e-9; BINOMIAL 2e9 1e-7; BINOMIAL 3e7 0.4
        NEGATIVE_BINOMIAL 0.05 10; NEGATIVE_BINOMIAL 60 10; NEGATIVE_BINOMIAL 1e6 1
        NEGATIVE_BINOMIAL 4 1e6; CATEGORICAL 0.49 0.42 0.09"""
        .lines()
        .flatMap(line -> Arrays.stream(line.split("; ", -1)));
  }

  private static Law law(String text) {
    return Law.valueOf(text.substring(0, text.indexOf(' ')));
  }

  private static double[] values(String text) {
    return Arrays.stream(text.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
  }

  // Bit k of the pattern says whether argument k is given for each particle, or shared.
  private static double[][] arguments(double[] values, int pattern) {
    return IntStream.range(0, values.length)
        .mapToObj(k -> repeat(values[k], (pattern >> k & 1) == 1 ? N : 1))
        .toArray(double[][]::new);
  }

  private static double[] repeat(double value, int count) {
    return DoubleStream.generate(() -> value).limit(count).toArray();
  }

  private DoubleSupplier draws(Law law, double[] values) {
    double[][][] patterns =
        IntStream.range(0, 4).mapToObj(p -> arguments(values, p)).toArray(double[][][]::new);
    int[] drawn = {0};
    return () -> {
      if (drawn[0] % N == 0) {
        law.sample(random, patterns[drawn[0] / N % patterns.length], out, work, N);
      }
      return out[drawn[0]++ % N];
    };
  }

  private void assertDrawsFit(String text, int count) {
    Exact exact = exact(law(text), values(text));
    double[] edges =
        Arrays.stream(levels(count / 10))
            .map(exact.quantile())
            .distinct()
            .filter(x -> (1 - exact.cdf().applyAsDouble(x)) * count > 5)
            .toArray();
    assertFits(draws(law(text), values(text)), edges, exact.cdf(), count);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void drawsFit(String text) {
    assertDrawsFit(text, 40_000);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("cases")
  void millionsOfDrawsFit(String text) {
    assertDrawsFit(text, 1_000_000);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void densitiesMatchWhicheverArgumentsAreShared(String text) {
    Exact exact = exact(law(text), values(text));
    for (double level : new double[] {1e-6, 0.1, 0.5, 0.9, 0.999}) {
      double x = exact.quantile().applyAsDouble(level);
      double expected = exact.logDensity().applyAsDouble(x);
      for (int pattern = 0; pattern < 16; pattern++) {
        double[] at = repeat(x, pattern < 8 ? 1 : N);
        assertThat(law(text).logDensity(at, arguments(values(text), pattern), out, work, N))
            .isEqualTo(-1);
        assertThat(out[N - 1]).as("at %s", x).isCloseTo(expected, within(1e-9));
      }
    }
  }

  // Past the reach of commons-statistics, where the normal law is right to 1e-6.
  @ParameterizedTest
  @CsvSource({
    "POISSON 1e14, 1e14, 1e14",
    "BINOMIAL 4e15 0.25, 1e15, 7.5e14",
    "NEGATIVE_BINOMIAL 1e14 1e14, 1e14, 2e14",
    "NEGATIVE_BINOMIAL 1e13 1e200, 1e13, 1e13",
    "GAMMA 1e14 1, 1e14, 1e14"
  })
  void hugeArgumentsGiveTheNormalLimit(String text, double mean, double variance) {
    NormalDistribution limit = NormalDistribution.of(mean, Math.sqrt(variance));
    assertFits(draws(law(text), values(text)), limit, 40_000);
    double x = Math.rint(limit.inverseCumulativeProbability(0.9));
    law(text).logDensity(new double[] {x}, arguments(values(text), 1), out, work, N);
    assertThat(out[0]).isCloseTo(limit.logDensity(x), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "POISSON 0, 0",
    "POISSON_LOG -Infinity, 0",
    "BINOMIAL 0 0.3, 0",
    "BINOMIAL 0 1, 0",
    "BINOMIAL 38000 0, 0",
    "BINOMIAL 38000 1, 38000",
    "BERNOULLI 0, 0",
    "BERNOULLI 1, 1",
    "NEGATIVE_BINOMIAL 0 0.5, 0",
    "CATEGORICAL 0 1 0, 2"
  })
  void edgesAreCertain(String text, double value) {
    assertThat(DoubleStream.generate(draws(law(text), values(text))).limit(4 * N))
        .containsOnly(value);
    for (int pattern = 0; pattern < 4; pattern++) {
      double[][] arguments = arguments(values(text), pattern);
      for (double x : new double[] {value, value + 1, value - 1, value + 0.5}) {
        law(text).logDensity(new double[] {x}, arguments, out, work, N);
        assertThat(out).containsOnly(x == value ? 0 : Double.NEGATIVE_INFINITY);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void anArgumentOutOfRangeSpoilsItsOwnParticleAlone(String text) {
    Law law = law(text);
    double[] values = values(text);
    double[] x = {exact(law, values).quantile().applyAsDouble(0.5)};
    boolean located =
        law.compareTo(Law.CAUCHY) <= 0 || law == Law.UNIFORM || law == Law.POISSON_LOG;
    for (int k = 0; k < values.length; k++) {
      for (double bad : new double[] {Double.NaN, k == 0 && located ? Double.NaN : -7}) {
        double[][] arguments = arguments(values, 1 << k);
        arguments[k][40] = bad;
        assertThat(law.sample(random, arguments, out, work, N)).isEqualTo(40);
        assertThat(Arrays.stream(out).filter(Double::isNaN)).hasSize(1);
        assertThat(law.logDensity(x, arguments, out, work, N)).isEqualTo(40);
        assertThat(Arrays.stream(out).filter(Double::isFinite)).hasSize(N - 1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"BINOMIAL 2.5 0.5", "BINOMIAL 3 1.01", "BERNOULLI 1.01", "CATEGORICAL 0.5 0.4"})
  void soDoBrokenTrialsAndChances(String text) {
    assertThat(law(text).sample(random, arguments(values(text), 0), out, work, N)).isZero();
  }

  @Test
  void eachParticleIsDrawnUnderItsOwnArguments() {
    double[] trials = IntStream.range(0, N).mapToDouble(i -> i * i).toArray();
    double[] chances = IntStream.range(0, N).mapToDouble(i -> i * 7 % 11 / 10.0).toArray();
    double[] sums = new double[N];
    int rounds = 400;
    for (int round = 0; round < rounds; round++) {
      Law.BINOMIAL.sample(random, new double[][] {trials, chances}, out, work, N);
      Arrays.setAll(sums, i -> sums[i] + out[i]);
    }
    for (int i = 0; i < N; i++) {
      BinomialDistribution sum = BinomialDistribution.of(rounds * i * i, chances[i]);
      assertThat(sums[i]).isCloseTo(sum.getMean(), within(5 * Math.sqrt(sum.getVariance())));
    }
  }

  // A wrong shortcut here would bias the draws by too little for any sample to show.
  @Test
  void theBinomialShortcutsAgreeWithTheExactRatio() {
    for (int trials : new int[] {300, 301, 467, 999, 23_000, 5_000_000}) {
      for (double p = 0.5; trials * p >= 150; p *= 0.83) {
        BinomialDistribution law = BinomialDistribution.of(trials, p);
        int mode = (int) ((trials + 1) * p);
        int reach = (int) (8 * Math.sqrt(law.getVariance()));
        for (int k = Math.max(1, mode - reach);
            k <= Math.min(trials, mode + reach);
            k += 1 + Math.abs(k - mode) / 20) {
          double ratio = Math.exp(law.logProbability(k) - law.logProbability(mode));
          assertThat(Counts.isUnderBinomial(ratio * (1 - 1e-8), k, trials, p)).isTrue();
          assertThat(Counts.isUnderBinomial(ratio * (1 + 1e-8), k, trials, p)).isFalse();
        }
      }
    }
  }
}
