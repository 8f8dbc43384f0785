package io.smclab.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.Filters;
import io.smclab.method.Outcome;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.models.StochasticVolatility;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseGaussian;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExactInferenceTest {
  private static final Map<String, String> EXACT_SMOOTHER = Map.of("smoother", "exact");

  private static Outcome run(
      String model, Map<String, ?> at, String method, Map<String, ?> settings, Series series) {
    return Fixtures.task(model, at, method, settings, series).run(series, StreamKey.of(0));
  }

  @ParameterizedTest
  @CsvSource({
    "linear-gaussian, linear-gaussian.csv",
    "stochastic-volatility, pound-dollar.csv",
    "stochastic-volatility, sp500-2010-2014.csv"
  })
  void matchesTheReference(String model, String file) {
    StoredSeries series = Fixtures.series(file);
    Map<String, Object> at = Fixtures.exactMap(file, "at");
    assertThat(run(model, at, "filter", Map.of("filter", "exact"), series).value("loglik"))
        .isCloseTo(Fixtures.exact(file, "loglik"), within(1e-6));
    Outcome smoothed = run(model, at, "smooth", EXACT_SMOOTHER, series);
    for (String name : Fixtures.exactMap(file, "statistics").keySet()) {
      assertThat(smoothed.value(name))
          .as(name)
          .isCloseTo(Fixtures.exact(file, "statistics", name), within(1e-6));
    }
    Outcome fit = run(model, Map.of(), "exact-mle", Map.of(), series);
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.value("loglik")).isCloseTo(Fixtures.exact(file, "max_loglik"), within(1e-4));
    for (String name : at.keySet()) {
      assertThat(fit.value(name))
          .as(name)
          .isCloseTo(Fixtures.exact(file, "mle", name), within(1e-4));
      assertThat(fit.last(name, "plain").stdError())
          .as(name)
          .isCloseTo(Fixtures.exact(file, "se", name), within(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.95, 0.05", "-0.5, 2"})
  void theRoughFilterIsNearTheExactOne(double phi, double variance) {
    Quadrature model = new StochasticVolatility();
    double[] theta = {phi, variance, 1};
    Series series = new SimulatedSeries(model, theta, 200, StreamKey.of(1));
    Step step = new Step(model, StreamKey.of(0).stream());
    step.parameters(theta);
    assertThat(Filters.logLikelihood(model.roughFilter(), step, series, () -> {}))
        .isCloseTo(
            Filters.logLikelihood(model.exactFilter(), step, series, () -> {}), within(200 * 1e-6));
  }

  @Test
  void matchesTheReferenceWithEveryTenthValueMissing() {
    String file = "linear-gaussian.csv";
    double[] y = Fixtures.series(file).column(0);
    IntStream.range(0, y.length).filter(t -> t % 10 == 9).forEach(t -> y[t] = Double.NaN);
    assertThat(
            run(
                    "linear-gaussian",
                    Fixtures.exactMap(file, "at"),
                    "filter",
                    Map.of("filter", "exact"),
                    StoredSeries.of(y))
                .value("loglik"))
        .isCloseTo(Fixtures.exact(file, "loglik_every_tenth_missing"), within(1e-6));
  }

  @Test
  void aGapGivesTheBivariateDensityOfTheTwoValues() {
    double variance = 0.5 / 0.36 + 1.5;
    double covariance = 0.64 * 0.5 / 0.36;
    double determinant = variance * variance - covariance * covariance;
    double exact =
        -Math.log(2 * Math.PI)
            - Math.log(determinant) / 2
            - (variance * 0.05 - 2 * covariance * 0.02) / (2 * determinant);
    assertThat(
            run(
                    "linear-gaussian",
                    Map.of("phi", 0.8, "state_var", 0.5, "obs_var", 1.5),
                    "filter",
                    Map.of("filter", "exact"),
                    StoredSeries.of(0.1, Double.NaN, 0.2))
                .value("loglik"))
        .isCloseTo(exact, within(1e-13));
  }

  @Property(seed = "1", tries = 100)
  void kalmanMatchesDenseConditioning(
      @ForAll long seed,
      @ForAll @DoubleRange(min = -0.99, max = 0.99) double phi,
      @ForAll @IntRange(max = 2) int start) {
    SplittableRandom random = new SplittableRandom(seed);
    double q = random.nextDouble(0.01, 3);
    double r = random.nextDouble(0.01, 3);
    double[] y = random.doubles(7, -4, 4).toArray();
    y[1 + random.nextInt(6)] = Double.NaN;
    DenseGaussian exact =
        new DenseGaussian(
            phi, q, r, new double[] {q / (1 - phi * phi), 1, Double.POSITIVE_INFINITY}[start], y);
    Outcome outcome =
        Fixtures.builder("linear-gaussian", "smooth")
            .modelOptions(Map.of("initial", List.of("stationary", "fixed", "diffuse").get(start)))
            .parameters(Map.of("phi", phi, "state_var", q, "obs_var", r))
            .settings(EXACT_SMOOTHER)
            .length(7)
            .build()
            .run(StoredSeries.of(y), StreamKey.of(0));
    int first = start == 2 ? 2 : 1;
    Map<String, DoubleStream> terms =
        Map.of(
            "loglik", DoubleStream.of(exact.logLikelihood()),
            "prev_sq",
                IntStream.rangeClosed(first, 7).mapToDouble(t -> exact.product(t - 1, t - 1)),
            "cross", IntStream.rangeClosed(first, 7).mapToDouble(t -> exact.product(t - 1, t)),
            "curr_sq", IntStream.rangeClosed(first, 7).mapToDouble(t -> exact.product(t, t)),
            "obs",
                IntStream.rangeClosed(1, 7)
                    .mapToDouble(
                        t ->
                            y[t - 1] * y[t - 1]
                                - 2 * y[t - 1] * exact.mean(t)
                                + exact.product(t, t))
                    .filter(Double::isFinite));
    terms.forEach(
        (name, values) ->
            assertThat(outcome.value(name))
                .as(name)
                .isCloseTo(values.average().orElseThrow(), within(1e-9)));
  }

  @ParameterizedTest
  @CsvSource({"0.95, 0.1, 0", "0.5, 4, 0", "-0.9, 0.3, 25", "0.99, 0.02, 25"})
  void quadratureMatchesADenseGridAfterAnOutlierOrZero(double phi, double q, double odd) {
    double[] y = {0.4, odd, -0.7, Double.NaN, 1.1};
    double spacing = 0.04;
    double[] x = IntStream.rangeClosed(-500, 500).mapToDouble(k -> k * spacing).toArray();
    double[] mass = Arrays.stream(x).map(v -> spacing * normal(v, q / (1 - phi * phi))).toArray();
    for (double value : y) {
      double[] before = mass;
      mass =
          Arrays.stream(x)
              .map(
                  to ->
                      spacing
                          * (Double.isNaN(value) ? 1 : normal(value, 0.6 * Math.exp(to)))
                          * IntStream.range(0, x.length)
                              .mapToDouble(j -> before[j] * normal(to - phi * x[j], q))
                              .sum())
              .toArray();
    }
    assertThat(
            run(
                    "stochastic-volatility",
                    Map.of("phi", phi, "state_var", q, "obs_var", 0.6),
                    "filter",
                    Map.of("filter", "exact"),
                    StoredSeries.of(y))
                .value("loglik"))
        .isCloseTo(Math.log(Arrays.stream(mass).sum()), within(1e-8));
  }

  private static double normal(double x, double variance) {
    return Math.exp(-x * x / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
  }

  @Test
  void quadratureRefusesWhatLiesBeyondItsLattice() {
    assertThatThrownBy(
            () ->
                run(
                    "stochastic-volatility",
                    Map.of("phi", 0.9, "state_var", 0.01, "obs_var", 1),
                    "filter",
                    Map.of("filter", "exact"),
                    StoredSeries.of(0.1, 1e6)))
        .hasMessageContaining("too far from its prediction for quadrature at step 2");
  }
}
