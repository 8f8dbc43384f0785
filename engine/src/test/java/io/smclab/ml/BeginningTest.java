package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeginningTest {
  private static double[] relativeVariances(String beginning) {
    Map<String, Double> truth = Map.of("phi", 0.95, "state_var", 0.1, "obs_var", 0.6);
    Task task =
        Fixtures.builder("stochastic-volatility", "boem")
            .parameters(truth)
            .settings(
                Map.of(
                    "start",
                    truth,
                    "block_exponent",
                    1.8,
                    "particles",
                    200,
                    "beginning",
                    beginning))
            .length(20_000)
            .build();
    return MonteCarlo.values(
        MonteCarlo.replicate(
            1, 12, key -> task.run(task.setup().simulate(20_000, key.with("data")), key)),
        outcome -> outcome.last("obs_var", Estimate.AVERAGED).value() / truth.get("obs_var"));
  }

  // From 10,000 observations, log obs_var has about the standard error of the state's mean.
  @Tag("slow")
  @Test
  void aStartAtTheTruthIsKept() {
    double limit = 4 * Math.sqrt(0.1) / (1 - 0.95) / Math.sqrt(10_000);
    assertThat(Arrays.stream(relativeVariances("safe")))
        .allMatch(ratio -> Math.abs(Math.log(ratio)) < limit);
    assertThat(Arrays.stream(relativeVariances("literal")))
        .anyMatch(ratio -> Math.abs(Math.log(ratio)) > limit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"boem", "online-em", "rml"})
  void saysThatASeriesIsTooShortUnlessItsLikelihoodIsChecked(String method) {
    Series series = Fixtures.reference(Fits.LINEAR_FILE);
    assertThat(Fits.linear(method, Map.of("smoother", "exact"), series).warnings())
        .singleElement()
        .asString()
        .contains("too short for an online method", "1,000 observations", "exact-mle");
  }

  @ParameterizedTest
  @ValueSource(strings = {"boem", "em"})
  void theGuessLooksPastAMissingHeadAsANewRevision(String method) {
    double[] y = Fixtures.reference(Fits.LINEAR_FILE).column(0);
    double[] late = new double[2500 + y.length];
    Arrays.setAll(late, t -> t < 2500 ? Double.NaN : 1000 * y[t - 2500]);
    StoredSeries series = StoredSeries.of(late);
    Map<String, ?> settings =
        method.equals("em")
            ? Map.of("smoother", "exact", "iterations", 1)
            : Map.of("smoother", "exact");
    Task task = Fixtures.task(Fits.LINEAR, Map.of(), method, settings, series);
    Outcome outcome = task.run(series, StreamKey.of(1));
    assertThat(outcome.value("obs_var")).isBetween(0.5e6, 2e6);
    assertThat(task.revisions(series)).containsEntry("guess", 2);
    StoredSeries head = StoredSeries.of(y);
    assertThat(Fixtures.task(Fits.LINEAR, Map.of(), method, settings, head).revisions(head))
        .doesNotContainKey("guess");
  }
}
