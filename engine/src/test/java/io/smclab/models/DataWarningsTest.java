package io.smclab.models;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Schedule;
import io.smclab.model.Inspector;
import io.smclab.model.Model;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DataWarningsTest {
  private static final double[] SHIFTED = Fixtures.reference("nonzero-mean.csv").column(0);
  private static final double[] PRICES = Fixtures.reference("prices.csv").column(0);
  private static final List<Model> FOR_RETURNS =
      List.of(new StochasticVolatility(), new LevyVolatility());

  private static List<String> warnings(Model model, Series series, boolean ends) {
    List<String> warnings = new ArrayList<>();
    Consumer<Observation> inspector = model.inspector(warnings::add);
    Observation row = series.newObservation();
    for (Series.Cursor cursor = series.open(); cursor.next(row); ) {
      inspector.accept(row);
    }
    if (ends) {
      Inspector.end(inspector);
    }
    return warnings;
  }

  private static List<String> warnings(Model model, double... values) {
    return warnings(model, StoredSeries.of(values), true);
  }

  private static double[] withMean(double mean, double[] values) {
    double shift = mean - MonteCarlo.mean(values);
    return Arrays.stream(values).map(y -> y + shift).toArray();
  }

  @Test
  void aMeanFarFromZeroIsReportedByMethodsThatStoreOrStreamAndDemeaningCuresIt() {
    StoredSeries series = StoredSeries.of(SHIFTED);
    Map<String, ?> theta = Map.of("phi", 0.5, "state_var", 1, "obs_var", 1);
    Map.of("exact-mle", Map.<String, Object>of(), "filter", Map.of("filter", "exact"))
        .forEach(
            (method, settings) -> {
              Outcome outcome = new Outcome();
              Fixtures.task("linear-gaussian", theta, method, settings, series)
                  .run(series, StreamKey.of(1), Schedule.last(1), outcome);
              assertThat(outcome.warnings()).anyMatch(text -> text.contains("transform demean"));
            });
    assertThat(warnings(new LinearGaussian(), withMean(0, SHIFTED))).isEmpty();
  }

  @Test
  void pricesAreReportedAndTheirReturnsAreNot() {
    double[] returns =
        IntStream.range(1, PRICES.length)
            .mapToDouble(t -> 100 * Math.log(PRICES[t] / PRICES[t - 1]))
            .toArray();
    for (Model model : FOR_RETURNS) {
      assertThat(warnings(model, PRICES))
          .singleElement()
          .asString()
          .contains("percent-log-returns");
      assertThat(warnings(model, returns)).isEmpty();
      assertThat(warnings(model, withMean(100, returns)))
          .singleElement()
          .asString()
          .contains("transform demean");
    }
  }

  @Test
  void aStreamThatNeverEndsIsJudgedOnceAndPastItsGaps() {
    StoredSeries endless =
        StoredSeries.of(
            IntStream.range(0, 5000)
                .mapToDouble(t -> t % 7 == 0 ? Double.NaN : SHIFTED[t % SHIFTED.length])
                .toArray());
    assertThat(warnings(new LinearGaussian(), endless, false)).hasSize(1);
    assertThat(warnings(new StochasticVolatility(), endless, false)).hasSize(1);
  }

  @Test
  void aModelsOwnDataSeldomWarnsThoughItIsPersistent() {
    Map<String, ?> theta = Map.of("phi", 0.98, "state_var", 0.1, "obs_var", 0.1);
    for (Model model : List.of(new LinearGaussian(), new StochasticVolatility())) {
      ModelSetup setup = ModelSetup.of(model, Map.of(), theta);
      for (int length : new int[] {30, 200, 1500}) {
        assertThat(
                MonteCarlo.replicate(
                    1, 200, key -> warnings(model, setup.simulate(length, key), true)))
            .filteredOn(warnings -> !warnings.isEmpty())
            .hasSizeLessThanOrEqualTo(10);
      }
    }
  }

  @Test
  void aDistantStartIsReportedInAShortSeriesToo() {
    assertThat(warnings(new LocalLevel(), Arrays.copyOf(PRICES, 10)))
        .singleElement()
        .asString()
        .contains("initial: diffuse");
  }
}
