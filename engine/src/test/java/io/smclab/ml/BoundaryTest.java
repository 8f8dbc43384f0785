package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundaryTest {
  private static final StoredSeries ZERO_VARIANCE = Fixtures.reference("zero-variance.csv");
  private static final StoredSeries STEP =
      StoredSeries.of(0.1, -0.1, 0.2, 0, -0.2, 5, 5.1, 4.8, 5.2, 4.9);

  private static double error(Outcome outcome, String name) {
    return outcome.last(name, Estimate.PLAIN).stdError();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e3})
  void aVarianceOfZeroIsNamedAndTheOthersKeepTheirErrors(double scale) {
    double[] y = Arrays.stream(ZERO_VARIANCE.column(0)).map(value -> scale * value).toArray();
    Outcome outcome = Fits.exact(Fits.LINEAR, Map.of(), Map.of(), StoredSeries.of(y));
    assertThat(outcome.value("obs_var")).isZero();
    assertThat(error(outcome, "obs_var")).isNaN();
    assertThat(outcome.value("phi")).isCloseTo(0.7795, within(2e-4));
    assertThat(error(outcome, "phi")).isCloseTo(0.069, within(1e-3));
    assertThat(outcome.warnings()).singleElement().asString().contains("boundary, at obs_var = 0");
  }

  // With a constant level, the variance is that of the sample, on n - 1 degrees of freedom.
  @Test
  void aPrecisionIsThenInfinite() {
    Outcome outcome =
        Fits.exact(
            "local-level",
            Map.of("initial", "diffuse"),
            Map.of(),
            StoredSeries.of(6, 4, 6, 4, 6, 4, 6, 4, 5));
    assertThat(outcome.value("state_precision")).isInfinite();
    assertThat(outcome.value("obs_precision")).isCloseTo(1, within(1e-4));
    assertThat(error(outcome, "obs_precision")).isCloseTo(Math.sqrt(2.0 / 8), within(1e-4));
    assertThat(outcome.warnings())
        .singleElement()
        .asString()
        .contains("state_precision = infinity (variance 0)");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aMoveThatNeverHappensHasProbabilityZero(int sign) {
    double[] y = Arrays.stream(STEP.column(0)).map(value -> sign * value).toArray();
    Outcome outcome = Fits.exact("gaussian-hmm", Map.of(), Map.of(), StoredSeries.of(y));
    String back = sign > 0 ? "transition[2,1]" : "transition[1,2]";
    assertThat(outcome.value(back)).isZero();
    assertThat(outcome.value(sign > 0 ? "transition[2,2]" : "transition[1,1]")).isOne();
    assertThat(error(outcome, "levels[1]")).isCloseTo(Math.sqrt(0.02 / 5), within(1e-5));
    assertThat(outcome.warnings()).singleElement().asString().contains(back + " = 0;");
  }

  // No return is larger than another, so the volatility is constant and phi has no effect.
  @Test
  void namesWhatTheDataDoNotDetermine() {
    Outcome outcome =
        Fits.exact(
            "stochastic-volatility", Map.of(), Map.of("starts", 1), StoredSeries.of(2, -2, 2, -2));
    assertThat(outcome.value("state_var")).isZero();
    assertThat(error(outcome, "phi")).isNaN();
    assertThat(error(outcome, "obs_var")).isCloseTo(4 * Math.sqrt(2.0 / 4), within(1e-3));
    assertThat(outcome.warnings()).anyMatch(text -> text.contains("do not determine phi, for"));
  }

  @Test
  void aRidgeNamesBothOfItsParameters() {
    StoredSeries series = Fixtures.reference(Fits.LINEAR_FILE);
    Map<String, ?> settings = Map.of("estimate", List.of("state_var", "obs_var"));
    assertThat(
            Fixtures.task(Fits.LINEAR, Map.of("phi", 0), "exact-mle", settings, series)
                .run(series, StreamKey.of(1))
                .warnings())
        .singleElement()
        .asString()
        .contains("determine state_var, obs_var,");
  }

  @Test
  void saysWhenThereIsNoMaximumAtAll() {
    assertThat(
            Fits.exact("gaussian-hmm", Map.of(), Map.of(), StoredSeries.of(0, 1, 1, 0, 0, 1, 0))
                .warnings())
        .anyMatch(text -> text.contains("grows without bound") && text.contains("obs_var = 0"));
  }

  @Test
  void emNamesAVarianceThatItOnlyApproaches() {
    Outcome outcome =
        Fits.linear("em", Map.of("smoother", "exact", "std_errors", true), ZERO_VARIANCE);
    assertThat(error(outcome, "phi")).isBetween(0.06, 0.09);
    assertThat(outcome.warnings()).singleElement().asString().contains("obs_var = 0", "exact-mle");
  }

  @Test
  void emKeepsTheOtherErrorsBesideAProbabilityOfZero() {
    Map<String, ?> settings = Map.of("smoother", "exact", "std_errors", true);
    Outcome outcome =
        Fixtures.task("gaussian-hmm", Map.of(), "em", settings, STEP).run(STEP, StreamKey.of(1));
    assertThat(error(outcome, "levels[1]")).isCloseTo(Math.sqrt(0.02 / 5), withinPercentage(1));
    assertThat(outcome.warnings()).singleElement().asString().contains("transition[2,1] = 0");
  }
}
