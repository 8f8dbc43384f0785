package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.ExactAnswer;
import io.smclab.method.Outcome;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactMleTest {
  private static final String FILE = "linear-gaussian.csv";

  private static Outcome fit(
      String model, Map<String, ?> held, Map<String, ?> settings, Series series) {
    return Fixtures.task(model, held, "exact-mle", settings, series).run(series, StreamKey.of(0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 1e9})
  void needsNoStartWhateverTheScale(double scale) {
    Outcome outcome =
        fit(
            "linear-gaussian",
            Map.of(),
            Map.of(),
            StoredSeries.of(
                Arrays.stream(Fixtures.series(FILE).column(0)).map(y -> scale * y).toArray()));
    assertThat(outcome.value("phi")).isCloseTo(Fixtures.exact(FILE, "mle", "phi"), within(1e-4));
    assertThat(outcome.value("obs_var") / (scale * scale))
        .isCloseTo(Fixtures.exact(FILE, "mle", "obs_var"), within(1e-4));
  }

  @Property(seed = "1", tries = 15)
  void reachesTheMaximumFromAfar(
      @ForAll @DoubleRange(min = 0.05, max = 0.99) double phi,
      @ForAll @IntRange(min = -2, max = 3) int decade) {
    Outcome outcome =
        fit(
            "linear-gaussian",
            Map.of(),
            Map.of("start", Map.of("phi", phi, "state_var", Math.pow(10, decade), "obs_var", 2)),
            Fixtures.series(FILE));
    assertThat(outcome.value("state_var"))
        .isCloseTo(Fixtures.exact(FILE, "mle", "state_var"), within(1e-4));
  }

  @Test
  void oneFreeParameterHasItsClosedForm() {
    StoredSeries series = Fixtures.series(FILE);
    double meanSquare = Arrays.stream(series.column(0)).map(y -> y * y).average().orElseThrow();
    Estimate estimate =
        fit(
                "linear-gaussian",
                Map.of("phi", 0, "state_var", 0.5),
                Map.of("estimate", List.of("obs_var")),
                series)
            .last("obs_var", "plain");
    assertThat(estimate.value()).isCloseTo(meanSquare - 0.5, within(1e-5));
    assertThat(estimate.stdError()).isCloseTo(meanSquare * Math.sqrt(2.0 / 1000), within(1e-5));
  }

  @Test
  void aMaximumOnTheBoundaryDrawsAWarning() {
    Outcome outcome =
        fit(
            "linear-gaussian",
            Map.of("phi", 0, "state_var", 50),
            Map.of("estimate", List.of("obs_var")),
            Fixtures.series(FILE));
    assertThat(outcome.value("obs_var")).isZero();
    assertThat(outcome.warnings()).singleElement().asString().contains("obs_var = 0");
  }

  @Test
  void saysWhyThereIsNothingToFit() {
    assertThatThrownBy(
            () -> fit("linear-gaussian", Map.of(), Map.of(), StoredSeries.of(0.1, 1e200, 0.2)))
        .hasMessageContaining("at step 2");
    assertThatThrownBy(
            () ->
                fit("linear-gaussian", Map.of(), Map.of(), StoredSeries.of(Double.NaN, Double.NaN)))
        .hasMessage("every observation is missing");
  }

  @Test
  void isTheExactAnswerOfEveryPointEstimatorAtEveryStep() {
    StoredSeries series = Fixtures.series(FILE);
    Task one =
        Fixtures.task(
            "linear-gaussian", Map.of(), "boem", Map.of("start", Map.of("phi", 0.1)), series);
    Task other = Fixtures.task("linear-gaussian", Map.of(), "boem", Map.of("particles", 7), series);
    ExactAnswer answer = one.method().exactAnswer(one).orElseThrow();
    assertThat(answer.key()).isEqualTo(other.method().exactAnswer(other).orElseThrow().key());
    assertThat(
            answer.compute(series, Schedule.spread(1000), new Outcome()).of(20, "phi", "averaged"))
        .isCloseTo(Fixtures.exact(FILE, "mle", "phi"), within(1e-4));
  }
}
