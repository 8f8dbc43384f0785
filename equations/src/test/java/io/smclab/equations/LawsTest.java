package io.smclab.equations;

import static io.smclab.equations.Fixtures.assertMean;
import static io.smclab.equations.Fixtures.firstStep;
import static io.smclab.equations.Fixtures.initial;
import static io.smclab.equations.Fixtures.logLikelihood;
import static io.smclab.equations.Fixtures.model;
import static io.smclab.equations.Fixtures.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.smclab.method.ModelSetup;
import io.smclab.model.Cloud;
import io.smclab.model.ParticleParameters;
import io.smclab.model.Step;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;
import org.apache.commons.statistics.distribution.UniformDiscreteDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every spelling of every law, against another library's. */
class LawsTest {
  private static Arguments law(String text, ContinuousDistribution law) {
    double y = law.inverseCumulativeProbability(0.3);
    return arguments(text, y, law.logDensity(y), 0.3);
  }

  private static Arguments law(String text, DiscreteDistribution law) {
    int y = law.inverseCumulativeProbability(0.3);
    return arguments(text, y, law.logProbability(y), law.cumulativeProbability(y));
  }

  // The law of back(x), for an x of a given law.
  private static Arguments mapped(
      String text, ContinuousDistribution law, DoubleUnaryOperator back) {
    double x = law.inverseCumulativeProbability(0.3);
    double slope = (back.applyAsDouble(x + 1e-6) - back.applyAsDouble(x - 1e-6)) / 2e-6;
    return arguments(
        text,
        back.applyAsDouble(x),
        law.logDensity(x) - Math.log(Math.abs(slope)),
        slope > 0 ? 0.3 : 0.7);
  }

  /** In each, X is 2. */
  static List<Arguments> laws() {
    return List.of(
        law("normal(X, sd = 3)", NormalDistribution.of(2, 3)),
        law("normal(1, var = X)", NormalDistribution.of(1, Math.sqrt(2))),
        law("normal(X, sd = 3 * exp(X))", NormalDistribution.of(2, 3 * Math.exp(2))),
        law("log_normal(X, sd = 3)", LogNormalDistribution.of(2, 3)),
        law("log_normal(1, var = X)", LogNormalDistribution.of(1, Math.sqrt(2))),
        mapped("student_t(1, df = 3, scale = X)", TDistribution.of(3), x -> 1 + 2 * x),
        law("laplace(1, scale = X)", LaplaceDistribution.of(1, 2)),
        law("cauchy(X, scale = 3)", CauchyDistribution.of(2, 3)),
        law("gamma(shape = 3, rate = X)", GammaDistribution.of(3, 0.5)),
        law("gamma(shape = 3, scale = X)", GammaDistribution.of(3, 2)),
        law("gamma(shape = X, mean = 5)", GammaDistribution.of(2, 2.5)),
        mapped("inverse_gamma(shape = 3, scale = X)", GammaDistribution.of(3, 1), x -> 2 / x),
        mapped("inverse_gamma(shape = 3, rate = X)", GammaDistribution.of(3, 1), x -> 0.5 / x),
        mapped("inverse_gamma(shape = 3, mean = X)", GammaDistribution.of(3, 1), x -> 4 / x),
        law("exponential(rate = X)", GammaDistribution.of(1, 0.5)),
        law("exponential(scale = X)", GammaDistribution.of(1, 2)),
        law("exponential(mean = X)", GammaDistribution.of(1, 2)),
        law("beta(X, 5)", BetaDistribution.of(2, 5)),
        law("uniform(-1, X)", UniformContinuousDistribution.of(-1, 2)),
        law("poisson(X)", PoissonDistribution.of(2)),
        law("poisson(3 * exp(X))", PoissonDistribution.of(3 * Math.exp(2))),
        law("bernoulli(X / 10)", BinomialDistribution.of(1, 0.2)),
        law("binomial(10 * X, 0.3)", BinomialDistribution.of(20, 0.3)),
        law("negative_binomial(mean = 3 * X, size = 4)", PascalDistribution.of(4, 0.4)),
        law("categorical([1 / 4, X / 8, 0.25, 0.25])", UniformDiscreteDistribution.of(1, 4)));
  }

  @ParameterizedTest
  @MethodSource("laws")
  void hasItsDensityAndItsDraws(String law, double y, double logDensity, double chanceUpToY) {
    for (String x : List.of("2", "x[t]")) {
      String spelt = law.replace("X", x);
      ModelSetup setup =
          setup(
              model("observed y\nx[t] ~ uniform(2, 2)\ny[t] ~ " + spelt + "\nz[t] ~ " + spelt),
              Map.of());
      assertThat(logLikelihood(setup, StoredSeries.of(y), 9, 1))
          .isCloseTo(logDensity, within(1e-8));
      Cloud draws = new Cloud(2, 3000);
      setup.model().sampleTransition(firstStep(setup), initial(setup, draws.size()), draws);
      assertMean(Arrays.stream(draws.component(1)).map(z -> z <= y ? 1 : 0).toArray(), chanceUpToY);
    }
  }

  @Test
  void theEdgesAreExact() {
    for (String law :
        List.of(
            "poisson(0 * exp(x[t]))",
            "poisson(0 * x[t])",
            "binomial(0, 0.5)",
            "binomial(9, 0)",
            "negative_binomial(mean = 0, size = 1)")) {
      ModelSetup setup = setup(model("observed y\nx[t] ~ uniform(0, 1)\ny[t] ~ " + law), Map.of());
      assertThat(logLikelihood(setup, StoredSeries.of(0), 8, 1)).as(law).isZero();
      assertThat(logLikelihood(setup, StoredSeries.of(1), 8, 1))
          .isEqualTo(Double.NEGATIVE_INFINITY);
      assertThat(setup.simulate(9, StreamKey.of(1)).stored().column(0)).containsOnly(0);
    }
  }

  @Test
  void aHugeCountKeepsItsDigits() {
    ModelSetup setup =
        setup(
            model("observed y\nx[t] ~ uniform(0, 0)\ny[t] ~ poisson(1e14 * exp(x[t]))"), Map.of());
    assertThat(logLikelihood(setup, StoredSeries.of(1e14), 8, 1))
        .isCloseTo(Fixtures.logNormal(0, 0, 1e14), within(1e-6));
  }

  @Test
  void withParametersOfItsOwnAParticleOutOfRangeGetsNaNAndTheRestAreServed() {
    ModelSetup setup =
        setup(
            model(
                "parameter a = 0\nobserved y\nx[0] ~ stationary\nx[t] ~ normal(a * x[t-1], sd = 1)\ny[t] ~ poisson(exp(x[t]))"),
            Map.of());
    ParticleParameters model = (ParticleParameters) setup.model();
    double[][] theta = {{0.5, 1.5, -0.9}};
    Step step = firstStep(setup, 1);
    Cloud before = new Cloud(1, 3);
    Cloud after = new Cloud(1, 3);
    double[] density = new double[3];
    model.sampleInitial(step, theta, before);
    model.sampleTransition(step, theta, before, after);
    model.logObservation(step, theta, after, density);
    assertThat(density[1]).isNaN();
    for (int i : new int[] {0, 2}) {
      assertThat(density[i])
          .isCloseTo(after.values()[i] - Math.exp(after.values()[i]), within(1e-12));
    }
  }
}
