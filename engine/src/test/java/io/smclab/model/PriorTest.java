package io.smclab.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.settings.SettingException;
import io.smclab.testing.MonteCarlo;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.junit.jupiter.api.Test;

class PriorTest {
  @Test
  void everyFamilyAgreesWithAnIndependentLibrary() {
    assertLaw(Prior.of("normal", Map.of("mean", -1, "sd", 3)), NormalDistribution.of(-1, 3));
    assertLaw(Prior.of("normal", Map.of("mean", -1, "variance", 9)), NormalDistribution.of(-1, 3));
    assertLaw(
        Prior.of("log-normal", Map.of("log_mean", 1, "log_sd", 0.5)),
        LogNormalDistribution.of(1, 0.5));
    assertLaw(Prior.of("gamma", Map.of("shape", 2.5, "rate", 4)), GammaDistribution.of(2.5, 0.25));
    assertLaw(Prior.of("gamma", Map.of("shape", 0.5, "scale", 4)), GammaDistribution.of(0.5, 4));
    assertLaw(Prior.of("beta", Map.of("alpha", 4, "beta", 36)), BetaDistribution.of(4, 36));
    assertLaw(
        Prior.of("uniform", Map.of("lower", -2, "upper", 5)),
        UniformContinuousDistribution.of(-2, 5));
    assertLaw(Prior.of("exponential", Map.of("rate", 4)), ExponentialDistribution.of(0.25));
    assertLaw(Prior.of("exponential", Map.of("mean", 4)), ExponentialDistribution.of(4));
  }

  private static void assertLaw(Prior prior, ContinuousDistribution law) {
    for (double level : new double[] {0.001, 0.3, 0.5, 0.99}) {
      assertPoint(
          prior,
          law.inverseCumulativeProbability(level),
          level,
          law.logDensity(law.inverseCumulativeProbability(level)));
    }
  }

  private static void assertPoint(Prior prior, double x, double level, double logDensity) {
    assertThat(prior.logDensity(x)).as("%s", prior).isCloseTo(logDensity, within(1e-9));
    assertThat(prior.cumulative(x)).as("%s", prior).isCloseTo(level, within(1e-8));
    RandomStream random = StreamKey.of(1).with(prior.toString()).stream();
    MonteCarlo.assertMean(
        prior.toString(),
        DoubleStream.generate(() -> prior.sample(random) < x ? 1 : 0).limit(50_000).toArray(),
        level);
  }

  @Test
  void theInverseGammaAndTheStretchedBetaFollowByAChangeOfVariable() {
    GammaDistribution gamma = GammaDistribution.of(3, 0.5);
    assertPoint(
        Prior.of("inverse-gamma", Map.of("shape", 3, "scale", 2)),
        0.8,
        gamma.survivalProbability(1 / 0.8),
        gamma.logDensity(1 / 0.8) - 2 * Math.log(0.8));
    BetaDistribution beta = BetaDistribution.of(20, 1.5);
    assertPoint(
        Prior.of("beta", Map.of("alpha", 20, "beta", 1.5, "lower", -1, "upper", 1)),
        0.9,
        beta.cumulativeProbability(0.95),
        beta.logDensity(0.95) - Math.log(2));
  }

  @Test
  void aDirichletRowOfTwoIsABeta() {
    assertThat(
            Prior.of("dirichlet", Map.of("concentration", 3))
                .logRowDensity(new double[] {9, 0.2, 0.8}, 1, 2))
        .isCloseTo(BetaDistribution.of(3, 3).logDensity(0.2), within(1e-12));
  }

  @Property(tries = 50, seed = "1")
  void aScaleAndItsRateHaveOneSpellingWhichReadsBack(
      @ForAll @DoubleRange(min = 0.01, max = 1000) double scale) {
    Object spelling = Prior.of("gamma", Map.of("shape", 2, "scale", scale)).spelling();
    assertThat(spelling)
        .isEqualTo(Prior.of("gamma", Map.of("rate", 1 / scale, "shape", 2.0)).spelling())
        .isEqualTo(Prior.parse(spelling).spelling());
  }

  @Test
  void aMistakeIsNamed() {
    Map<Object, String> mistakes =
        Map.of(
            "gamma",
            "one family with its arguments by name",
            Map.of("gama", Map.of()),
            "did you mean 'gamma'",
            Map.of("gamma", List.of(1, 1)),
            "go by name (shape, rate, scale)",
            Map.of("gamma", Map.of("shape", 1)),
            "needs one of rate and scale",
            Map.of("gamma", Map.of("shape", 1, "rate", 1, "scale", 1)),
            "needs one of rate and scale",
            Map.of("gamma", Map.of("shape", -1, "rate", 1)),
            "shape must be a number, above 0",
            Map.of("inverse-gamma", Map.of("shape", 1, "rate", 1)),
            "unknown inverse-gamma argument 'rate'",
            Map.of("uniform", Map.of("lower", 1, "upper", 1)),
            "upper must be above lower");
    mistakes.forEach(
        (spelling, message) ->
            assertThatThrownBy(() -> Prior.parse(spelling))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message));
  }
}
