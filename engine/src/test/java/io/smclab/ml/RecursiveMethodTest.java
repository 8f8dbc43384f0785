package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Reference;
import io.smclab.method.Schedule;
import io.smclab.model.SimulatedSeries;
import io.smclab.models.LinearGaussian;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.settings.SettingException;
import io.smclab.testing.DenseGaussian;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecursiveMethodTest {
  private static final double[] Y = {1.2, 0.4, Double.NaN, 2.2, 1.5, -0.9};
  private static final StoredSeries SERIES = Fixtures.reference(Fits.LINEAR_FILE);

  private static Outcome oneMove(String method, String key, Object value) {
    return Fits.linear(
        method,
        Map.of(
            "smoother",
            "exact",
            "beginning",
            "literal",
            "warm_up",
            5,
            "start",
            Fits.START,
            key,
            value),
        StoredSeries.of(Y));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void onlineEmWeighsTheTermsAsItsRecursionSays(int window) {
    IntToDoubleFunction gain = t -> Math.min(Math.pow(t, -0.6), 1.0 / Math.min(t, window));
    IntToDoubleFunction weight =
        t ->
            IntStream.rangeClosed(t + 1, Y.length)
                .mapToDouble(s -> 1 - gain.applyAsDouble(s))
                .reduce(gain.applyAsDouble(t), (a, b) -> a * b);
    assertThat(Fits.values(oneMove("online-em", "min_window", window)))
        .containsExactly(Fits.denseStep(weight, Y), within(1e-12));
  }

  // log p(y_6 | y_1..y_5) at the logit of phi and the logarithms of the variances.
  private static double logPredictive(double[] u) {
    double phi = Math.tanh(u[0] / 2);
    ToDoubleFunction<double[]> logLikelihood =
        y ->
            new DenseGaussian(
                    phi, Math.exp(u[1]), Math.exp(u[2]), Math.exp(u[1]) / (1 - phi * phi), y)
                .logLikelihood();
    return logLikelihood.applyAsDouble(Y) - logLikelihood.applyAsDouble(Arrays.copyOf(Y, 5));
  }

  @Test
  void rmlStepsAlongTheGradientOfThePredictiveDensity() {
    double[] start = {Math.log(1.3 / 0.7), 0, Math.log(2)};
    double[] moved = start.clone();
    for (int k = 0; k < 3; k++) {
      for (int sign : new int[] {-1, 1}) {
        double[] shifted = start.clone();
        shifted[k] += sign * 1e-5;
        moved[k] += Math.pow(6, -0.6) * sign * logPredictive(shifted) / 2e-5;
      }
    }
    assertThat(Fits.values(oneMove("rml", "preconditioner", "none")))
        .containsExactly(
            new double[] {Math.tanh(moved[0] / 2), Math.exp(moved[1]), Math.exp(moved[2])},
            within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"online-em", "rml"})
  void theAverageIsTheMeanOfTheIteratesAfterItsStart(String method) {
    Outcome outcome = new Outcome();
    Fixtures.task(
            Fits.LINEAR, Map.of(), method, Map.of("particles", 20, "average_after", 400), SERIES)
        .run(SERIES, StreamKey.of(1), Schedule.every(1), outcome);
    Reference plain = Reference.matching(outcome.estimates());
    assertThat(outcome.last("phi", Estimate.AVERAGED).value())
        .isCloseTo(
            LongStream.rangeClosed(401, 1000)
                .mapToDouble(t -> plain.of(t, "phi", "plain"))
                .average()
                .orElseThrow(),
            within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"online-em", "rml"})
  void passesOverAShortSeriesReachItsMaximiser(String method) {
    Outcome outcome =
        Fits.linear(
            method, Map.of("smoother", "exact", "passes", 300, "start", Fits.START), SERIES);
    assertThat(outcome.last("phi", Estimate.AVERAGED).step()).isEqualTo(300_000);
    Fits.assertNear(outcome, Estimate.AVERAGED, Fits.LINEAR_FILE, 0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"online-em", "rml", "boem", "em", "psaem"})
  void withNoStartTheEstimatesFollowTheScaleOfTheData(String method) {
    Map<String, ?> settings =
        switch (method) {
          case "psaem" -> Map.of("iterations", 10);
          case "em" -> Map.of("iterations", 3, "particles", 50);
          default -> Map.of("smoother", "exact");
        };
    double[] usual = Fits.values(Fits.linear(method, settings, SERIES));
    for (double scale : new double[] {0x1p-30, 0x1p30}) {
      StoredSeries scaled =
          StoredSeries.of(Arrays.stream(SERIES.column(0)).map(y -> y * scale).toArray());
      double[] found = Fits.values(Fits.linear(method, settings, scaled));
      assertThat(new double[] {found[0], found[1] / (scale * scale), found[2] / (scale * scale)})
          .containsExactly(usual, within(1e-6));
    }
  }

  @Test
  void refusesFfbsiAndWarnsOfASeriesThatEndsInTheWarmUp() {
    assertThatThrownBy(() -> Fits.linear("online-em", Map.of("smoother", "ffbsi"), SERIES))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("use paris");
    assertThat(Fits.linear("rml", Map.of(), SERIES.head(50)).warnings())
        .contains("the series ended within warm_up, so the estimates are the start");
  }

  // At the default number of particles, the bias of order 1 / N is a fraction of a standard error.
  @ParameterizedTest
  @CsvSource({
    "online-em, forward",
    "online-em, paris",
    "online-em, fixed-lag",
    "rml, forward",
    "rml, paris",
    "boem, ffbsi"
  })
  @Tag("slow")
  void particleVersionsFollowTheExactOnes(String method, String smoother) {
    StoredSeries series =
        new SimulatedSeries(new LinearGaussian(), new double[] {0.9, 0.6, 1}, 4000, StreamKey.of(5))
            .stored();
    Map<String, Object> settings =
        new HashMap<>(method.equals("boem") ? Map.of("particles", 1000) : Map.of());
    settings.putAll(Map.of("smoother", smoother, "start", Fits.START));
    Outcome outcome = Fits.linear(method, settings, series);
    Outcome exact =
        Fits.linear(
            method, Map.of("smoother", "exact", "start", Fits.START, "std_errors", true), series);
    for (String name : Fits.NAMES) {
      Estimate twin = exact.last(name, Estimate.AVERAGED);
      assertThat(outcome.last(name, Estimate.AVERAGED).value())
          .as(name)
          .isCloseTo(twin.value(), within(twin.stdError()));
    }
  }
}
