package io.smclab.bayes;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private static final Map<String, Map<String, ?>> METHODS =
      Map.of(
          "pmmh", Map.of("iterations", 200, "particles", 300),
          "particle-gibbs", Map.of("iterations", 200),
          "smc2", Map.of("theta_particles", 50, "particles", 300),
          "smc2-fw", Map.of("theta_particles", 50, "particles", 300, "window_length", 8));

  private static List<String> warnings(
      String method, Map<String, ?> own, Map<String, ?> shared, StoredSeries series) {
    Map<String, Object> settings = new HashMap<>(own);
    settings.putAll(shared);
    Map<String, ?> theta = Map.of("phi", 0.9, "state_var", 0.6, "obs_var", 1);
    return Fixtures.task("linear-gaussian", theta, method, settings, series)
        .run(series, StreamKey.of(1))
        .warnings();
  }

  @Test
  void aDatumThatCollapsesTheFiltersAtThePosteriorIsNamed() {
    double[] y = Fixtures.reference("linear-gaussian.csv").head(20).column(0);
    y[11] = 25;
    METHODS.forEach(
        (method, own) ->
            assertThat(warnings(method, own, Map.of("estimate", "phi"), StoredSeries.of(y)))
                .as(method)
                .anyMatch(text -> text.contains("collapsed at step 12 (y = 25.0)")));
  }

  @Test
  void aCollapseAtParametersThatTheDataRuleOutIsNot() {
    Map<String, ?> vague = Map.of("log-normal", Map.of("log_mean", -6, "log_sd", 4));
    Map<String, ?> settings = Map.of("estimate", "obs_var", "priors", Map.of("obs_var", vague));
    StoredSeries series = StoredSeries.of(2, -2, 3, -1, 2, -3, 1, -2, 2, -1);
    METHODS.forEach(
        (method, own) ->
            assertThat(warnings(method, own, settings, series))
                .as(method)
                .noneMatch(text -> text.contains("collapsed")));
  }

  @Test
  void aModeThatLateDataRaiseFarFromTheCloudIsFoundOrReported() {
    double[] y = new double[400];
    StreamKey.of(1).stream().normals(y, y.length);
    Arrays.setAll(y, t -> y[t] + (t < 300 ? 0 : 10 + 10 * (t / 20 % 2)));
    StoredSeries series = StoredSeries.of(y);
    Task task =
        Fixtures.builder("gaussian-hmm", "smc2")
            .modelOptions(Map.of("states", 3))
            .settings(Map.of("filter", "exact", "theta_particles", 50, "moves", 1))
            .length(y.length)
            .build();
    List<Outcome> runs = Posteriors.replicate(task, series, 4);
    assertThat(runs)
        .filteredOn(run -> run.last("obs_var", Estimate.POSTERIOR_MEAN).value() > 2)
        .isNotEmpty()
        .allMatch(run -> run.warnings().toString().contains("missed the posterior's highest mode"));
  }

  @Test
  void anSdThatRestsOnAFewDrawsIsReported() {
    Map<String, ?> wide =
        Map.of("obs_var", Map.of("log-normal", Map.of("log_mean", 0, "log_sd", 3)));
    Map<String, ?> settings = Map.of("filter", "exact", "estimate", "obs_var", "priors", wide);
    for (String method : List.of("pmmh", "smc2")) {
      assertThat(warnings(method, Map.of(), settings, Posteriors.missing(2)))
          .anyMatch(text -> text.contains("sd of obs_var rests on a few draws"));
    }
  }
}
