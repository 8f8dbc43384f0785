package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Outcome;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The check of an estimate against the maximum of the exact likelihood. */
class DeficitTest {
  private static final StoredSeries SERIES = Fixtures.reference(Fits.LINEAR_FILE);
  private static final double MAXIMUM = Fixtures.exact(Fits.LINEAR_FILE, "max_loglik");
  // An eighth of the 0.999 quantile of chi-square with 3 degrees of freedom.
  private static final double WRONG = 16.266 / 8;

  private static Map<String, ?> em(int iterations, Map<String, ?> start) {
    return Map.of(
        "smoother", "exact", "std_errors", true, "iterations", iterations, "start", start);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 20, 25, 30, 40})
  void statesTheDeficitWhileItMattersAndThenWarnsOfNoDrift(int iterations) {
    Outcome outcome = Fits.linear("em", em(iterations, Fits.START), SERIES);
    double deficit = MAXIMUM - outcome.value("loglik");
    assertThat(outcome.warnings()).hasSize(deficit > 0.9 * WRONG ? 1 : 0);
    for (String text : outcome.warnings()) {
      assertThat(text).endsWith("use exact-mle");
      assertThat(Double.parseDouble(text.replaceAll(".*at least (\\S+) below.*", "$1")))
          .isCloseTo(deficit, within(0.1));
    }
  }

  @Test
  void seesPastAPlainWhereTheSlopeVanishes() {
    Outcome outcome = Fits.linear("em", em(3, Map.of("phi", 0, "state_var", 1e-9)), SERIES);
    assertThat(outcome.warnings()).singleElement().asString().contains("below the maximum");
  }

  @Test
  void seesAHigherHill() {
    StoredSeries series = Fits.threeLevels(270);
    Map<String, ?> settings = em(50, Map.of("levels", List.of(0, 14), "obs_var", 24));
    assertThat(
            Fixtures.task("gaussian-hmm", Map.of(), "em", settings, series)
                .run(series, StreamKey.of(1))
                .warnings())
        .singleElement()
        .asString()
        .contains("on a lower hill", "exact-mle");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"online-em", "rml", "boem"})
  void aFewYearsOfReturnsAreTooShortForAnOnlineMethod(String method) {
    StoredSeries series = Fixtures.series("pound-dollar.csv");
    assertThat(
            Fixtures.task(
                    "stochastic-volatility", Map.of(), method, Map.of("std_errors", true), series)
                .run(series, StreamKey.of(1))
                .warnings())
        .anyMatch(text -> text.contains("too short for " + method + "; use exact-mle or psaem"));
  }
}
