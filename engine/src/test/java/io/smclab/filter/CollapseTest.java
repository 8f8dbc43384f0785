package io.smclab.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollapseTest {
  private static final Map<String, Double> LINEAR =
      Map.of("phi", 0.9, "state_var", 0.6, "obs_var", 1.0);

  private static Outcome run(String method, Map<String, ?> settings, double[] y, StreamKey key) {
    StoredSeries series = StoredSeries.of(y);
    return Fixtures.task("linear-gaussian", LINEAR, method, settings, series).run(series, key);
  }

  @ParameterizedTest
  @CsvSource({
    "filter, bootstrap",
    "filter, auxiliary",
    "smooth, bootstrap",
    "genealogy, bootstrap",
    "boem, bootstrap",
    "online-em, bootstrap",
    "rml, bootstrap"
  })
  void namesTheStepAndTheDatumOfAnOutlier(String method, String filter) {
    double[] y = Fixtures.reference("linear-gaussian.csv").head(400).column(0);
    y[329] = -40;
    Map<String, Object> settings = new HashMap<>(Map.of("filter", filter, "particles", 200));
    if (List.of("boem", "online-em", "rml").contains(method)) {
      settings.put("start", LINEAR); // a guess would take the outlier for noise
    }
    assertThat(run(method, settings, y, StreamKey.of(1)).warnings())
        .anyMatch(text -> text.contains("collapsed at step 330 (y = -40.0)"));
  }

  // The exact log-likelihood is -199.309, and the bootstrap filter's is near -250.
  @Test
  void aLikelihoodThatAnOutlierRuinsIsNeverQuiet() {
    double[] y = {0.1, -0.3, 0.4, 25, 0.2, 0.1};
    List<Outcome> runs = MonteCarlo.replicate(1, 200, key -> run("filter", Map.of(), y, key));
    assertThat(runs)
        .allSatisfy(
            outcome -> {
              assertThat(outcome.warnings())
                  .singleElement()
                  .asString()
                  .contains("step 4 (y = 25.0)", "filter: exact");
              assertThat(outcome.value("ess")).isBetween(1.0, 5.0);
            });
    Outcome cured = run("filter", Map.of("filter", "exact"), y, StreamKey.of(1));
    assertThat(cured.value("loglik")).isBetween(-199.3095, -199.3085);
    assertThat(cured.warnings()).isEmpty();
  }

  @Test
  void theOrdinaryTailsOfALongSeriesAreSeldomACollapse() {
    Task task =
        Fixtures.builder("stochastic-volatility", "filter")
            .parameters(Map.of("phi", 0.95, "state_var", 0.1, "obs_var", 0.6))
            .settings(Map.of("particles", 50))
            .length(5000)
            .build();
    List<Outcome> runs =
        MonteCarlo.replicate(
            1, 60, key -> task.run(task.setup().simulate(5000, key.with("data")), key));
    assertThat(runs).filteredOn(outcome -> outcome.value("ess") < 5).hasSizeGreaterThan(30);
    assertThat(runs)
        .filteredOn(outcome -> !outcome.warnings().isEmpty())
        .hasSizeLessThanOrEqualTo(3);
  }
}
