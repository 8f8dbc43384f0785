package io.smclab.equations;

import static io.smclab.equations.Fixtures.assertLikelihood;
import static io.smclab.equations.Fixtures.assertMean;
import static io.smclab.equations.Fixtures.initial;
import static io.smclab.equations.Fixtures.logLikelihood;
import static io.smclab.equations.Fixtures.logNormal;
import static io.smclab.equations.Fixtures.model;
import static io.smclab.equations.Fixtures.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.ModelSetup;
import io.smclab.model.Cloud;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StartsAndLagsTest {
  private static final String NOISE = "observed y\ny[t] ~ normal(0, sd = 1)\n";
  private static final double NAN = Double.NaN;

  private static void assertStart(
      String text, String a, String b, DoubleBinaryOperator f, double mean) {
    EquationModel model = model(text);
    Cloud cloud = initial(setup(model, Map.of()), 20_000);
    double[] x = cloud.component(model.stateNames().indexOf(a));
    double[] y = cloud.component(model.stateNames().indexOf(b));
    assertMean(
        IntStream.range(0, cloud.size()).mapToDouble(i -> f.applyAsDouble(x[i], y[i])).toArray(),
        mean);
  }

  @Test
  void anAutoregressionStartsWithTheMomentsOfYuleAndWalker() {
    String text =
        NOISE + "x[0] ~ stationary\nx[t] ~ normal(1 + 0.5 * x[t-1] + 0.3 * x[t-2], var = 2)";
    double variance = 2 * 0.7 / (1.3 * (0.49 - 0.25));
    assertStart(text, "x", "x", (x, y) -> x, 5);
    assertStart(text, "x", "x", (x, y) -> (x - 5) * (x - 5), variance);
    assertStart(text, "x", "x[t-1]", (x, y) -> (x - 5) * (y - 5), variance * 0.5 / 0.7);
  }

  @Test
  void aStationaryStateIsCorrelatedWithTheNoiseThatItReads() {
    String arma =
        NOISE
            + "x[0] ~ stationary\ne[t] ~ normal(0, sd = 2)\nx[t] = 0.6 * x[t-1] + e[t] + 0.5 * e[t-1]";
    assertStart(arma, "x", "x", (x, y) -> x * x, 4 * (1 + 0.6 + 0.25) / 0.64);
    assertStart(arma, "x", "e", (x, e) -> x * e, 4);
    String shared =
        NOISE
            + "e[t] ~ normal(0, sd = 1)\nx[i, 0] ~ stationary for i in 1..2\nx[i, t] = 0.4 * i * x[i, t-1] + e[t] for i in 1..2";
    assertStart(shared, "x[1]", "x[2]", (x, y) -> x * y, 1 / (1 - 0.32));
  }

  @Test
  void aStationaryStartSurvivesPersistenceAndAFarMean() {
    String text =
        NOISE + "x[0] ~ stationary\nx[t] ~ normal(1e4 + 0.999999 * (x[t-1] - 1e4), sd = 0.01)";
    assertStart(text, "x", "x", (x, y) -> (x - 1e4) * (x - 1e4), 1e-4 / (1 - 0.999999 * 0.999999));
  }

  @Test
  void aChainStartsStationaryAtEveryLag() {
    String text =
        NOISE
            + "s[0] ~ stationary\ns[t] ~ bernoulli(if s[t-1] == 1 then 0.7 else 0.1)\nz[t] = s[t-2]";
    assertStart(text, "s", "s", (s, r) -> s, 0.25);
    assertStart(text, "s", "s[t-1]", (s, r) -> s * r, 0.25 * 0.7);
    String absorbed =
        "constant p[3, 3] = [[0.5, 0.5, 0], [0, 0.5, 0.5], [0, 0, 1]]\ns[0] ~ stationary\ns[t] ~ categorical(p[s[t-1]])";
    assertStart(NOISE + absorbed, "s", "s", (s, r) -> s, 3);
  }

  @Test
  void aDiffuseStartGivesTheLikelihoodGivenTheFirstObservation() {
    String text =
        "observed y\nx[0] ~ diffuse\nx[t] ~ normal(x[t-1], var = 0.5)\nz[t] = -x[t]\ny[t] ~ normal(3 - 2 * x[t], var = 1.5)";
    assertLikelihood(
        setup(model(text), Map.of()),
        StoredSeries.of(NAN, 100, 102),
        200,
        50,
        logNormal(102, 100, 5));
  }

  @Test
  void aLaggedObservationThatIsMissingIsIntegratedOut() {
    ModelSetup setup =
        setup(model("observed y\ny[0] = 1\ny[t] ~ normal(0.5 * y[t-1], sd = 1)"), Map.of());
    assertThat(logLikelihood(setup, StoredSeries.of(2, 3), 5, 1))
        .isCloseTo(logNormal(2, 0.5, 1) + logNormal(3, 1, 1), within(1e-12));
    assertLikelihood(
        setup, StoredSeries.of(2, NAN, 3), 200, 50, logNormal(2, 0.5, 1) + logNormal(3, 0.5, 1.25));
  }

  @Test
  void aColumnMayDependOnAnotherOfItsRowThatIsMissing() {
    ModelSetup setup =
        setup(
            model("observed b, a\na[t] ~ normal(1, sd = 1)\nb[t] ~ normal(2 * a[t], sd = 1)"),
            Map.of());
    StoredSeries series =
        StoredSeries.of(new double[][] {{3, 4, NAN}, {2, NAN, 0}}, new double[0][]);
    double exact =
        logNormal(2, 1, 1) + logNormal(3, 4, 1) + logNormal(4, 2, 5) + logNormal(0, 1, 1);
    assertLikelihood(setup, series, 200, 50, exact);
  }

  @Test
  void aSimulationFeedsBackTheObservationsAndInputsThatItShows() {
    String text =
        """
        observed y
        input u ~ uniform(0, 1)
        y[0] = 0
        u[0] = 0
        x[0] = u[1]
        x[t] = y[t-1] / 2 + u[t-1]
        y[t] ~ normal(x[t] + u[t], sd = 1)
        """;
    StoredSeries series = setup(model(text), Map.of()).simulate(5000, StreamKey.of(1)).stored();
    double[] y = series.column(0);
    double[] u = series.input(0);
    assertMean(
        IntStream.range(1, y.length)
            .mapToDouble(t -> Math.pow(y[t] - y[t - 1] / 2 - u[t - 1] - u[t], 2))
            .toArray(),
        1);
  }
}
