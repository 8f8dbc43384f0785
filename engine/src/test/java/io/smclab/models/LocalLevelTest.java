package io.smclab.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.Smoother;
import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LocalLevelTest {
  private static final StoredSeries SERIES = Fixtures.reference("local-level.csv").head(300);

  private static Outcome fit(String method, Map<String, ?> options, StoredSeries series) {
    return Fixtures.builder("local-level", method)
        .modelOptions(options)
        .length(series.length())
        .build()
        .run(series, StreamKey.of(1));
  }

  @Test
  void theNileGivesTheVariancesOfDurbinAndKoopman() {
    Outcome fit =
        fit(
            "exact-mle",
            Map.of("initial", "diffuse"),
            StoredSeries.of(Fixtures.data("nile.csv", "volume")));
    assertThat(1 / fit.value("state_precision")).isCloseTo(1469.1, within(0.15));
    assertThat(1 / fit.value("obs_precision")).isCloseTo(15099, within(1.0));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void aSeriesFarFromTheInitialLawIsReported() {
    StoredSeries far = StoredSeries.of(Arrays.stream(SERIES.column(0)).map(y -> y + 100).toArray());
    assertThat(fit("exact-mle", Map.of(), far).warnings())
        .anyMatch(warning -> warning.contains("'initial: diffuse'"));
    assertThat(fit("exact-mle", Map.of(), SERIES).warnings()).isEmpty();
  }

  @Test
  void atTheMaximumTheScoreVanishesAndEmStandsStill() {
    double[] y = SERIES.column(0);
    y[0] = Double.NaN;
    y[100] = Double.NaN;
    StoredSeries series = StoredSeries.of(y);
    for (String initial : List.of("fixed", "diffuse")) {
      Outcome fit = fit("exact-mle", Map.of("initial", initial), series);
      double[] theta = {fit.value("state_precision"), fit.value("obs_precision")};
      LocalLevel model =
          (LocalLevel)
              ModelSetup.of(new LocalLevel(), Map.of("initial", initial), Map.of()).model();
      assertThat(smoothed(model, model.score(), theta, series).values())
          .containsExactly(new double[2], within(1e-3));
      double[] next = {1, 1};
      model.maximize(
          smoothed(model, model.statistics(), theta, series),
          new Constraints(FreeParameters.all(model.parameters()), theta),
          next);
      assertThat(next).containsExactly(theta, within(1e-5));
    }
  }

  private static Sums smoothed(
      LocalLevel model, AdditiveFunctional functional, double[] theta, StoredSeries series) {
    Smoother smoother = model.exactSmoother(functional);
    Step step = new Step(model, StreamKey.of(1).stream());
    Observation row = series.newObservation();
    step.parameters(theta);
    step.start();
    for (Series.Cursor cursor = series.open(); cursor.next(row); ) {
      step.advance(row);
      smoother.advance(step);
    }
    Sums sums = new Sums(2);
    smoother.read(sums);
    return sums;
  }
}
