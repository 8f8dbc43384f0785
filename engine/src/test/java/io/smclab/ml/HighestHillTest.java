package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.model.SimulatedSeries;
import io.smclab.models.LinearGaussian;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** That {@code exact-mle} finds the highest hill, and says what else there is. */
class HighestHillTest {
  private static final StoredSeries TWO_MAXIMA = Fixtures.reference("two-maxima.csv");

  @Test
  void findsTheHigherOfTwoHillsAndNamesTheOther() {
    Outcome outcome = Fits.exact(Fits.LINEAR, Map.of(), Map.of(), TWO_MAXIMA);
    assertThat(outcome.value("phi")).isCloseTo(0.88389, within(1e-4));
    assertThat(outcome.value("loglik")).isCloseTo(-150.525, within(1e-3));
    assertThat(outcome.warnings())
        .singleElement()
        .asString()
        .contains("another hill", "0.72 lower", "phi = -0.486");
  }

  @Test
  void oneStartFitsTheHillThatItIsOn() {
    Map<String, ?> settings = Map.of("starts", 1, "start", Map.of("phi", -0.486));
    assertThat(Fits.exact(Fits.LINEAR, Map.of(), settings, TWO_MAXIMA).value("loglik"))
        .isCloseTo(-151.243, within(1e-3));
  }

  @Test
  void theSeedChangesNothing() {
    Task task = Fixtures.task(Fits.LINEAR, Map.of(), "exact-mle", Map.of(), TWO_MAXIMA);
    assertThat(task.run(TWO_MAXIMA, StreamKey.of(1)).estimates())
        .isEqualTo(task.run(TWO_MAXIMA, StreamKey.of(2)).estimates());
  }

  @Test
  void moreStartsLeaveTheBitsOfAFirstSearchThatWasRightAndRelabellingsAreOneHill() {
    Map.of(Fits.LINEAR, "linear-gaussian.csv", "gaussian-hmm", "gaussian-hmm.csv")
        .forEach(
            (model, file) -> {
              StoredSeries series = Fixtures.reference(file).head(400);
              Outcome outcome = Fits.exact(model, Map.of(), Map.of(), series);
              assertThat(outcome.estimates())
                  .isEqualTo(Fits.exact(model, Map.of(), Map.of("starts", 1), series).estimates());
              assertThat(outcome.warnings()).isEmpty();
            });
  }

  @Tag("slow")
  @Test
  void findsRegimesThatBeginLate() {
    Outcome outcome =
        Fits.exact(
            "gaussian-hmm", Map.of("states", 3), Map.of(), Fixtures.reference("late-regimes.csv"));
    assertThat(levels(outcome, 3))
        .containsExactly(new double[] {0.0265, 4.974, 9.977}, within(1e-3));
    assertThat(outcome.value("loglik")).isCloseTo(-3604.19, within(0.01));
  }

  // Through a missing head the chain forgets its uniform start, so the maximum moves a little.
  @Test
  void fitsASeriesThatBeginsLate() {
    StoredSeries observed = Fixtures.reference("late-start.csv");
    Outcome trimmed = Fits.exact("gaussian-hmm", Map.of(), Map.of(), observed);
    assertThat(levels(trimmed, 2)).containsExactly(new double[] {885.68, 1134.30}, within(0.01));
    assertThat(trimmed.value("loglik")).isCloseTo(-647.407, within(1e-3));

    DoubleStream head = DoubleStream.generate(() -> Double.NaN).limit(2100);
    double[] y = DoubleStream.concat(head, Arrays.stream(observed.column(0))).toArray();
    Outcome whole = Fits.exact("gaussian-hmm", Map.of(), Map.of(), StoredSeries.of(y));
    assertThat(levels(whole, 2)).containsExactly(new double[] {889.62, 1145.46}, within(0.01));
    assertThat(whole.value("loglik")).isCloseTo(-647.131, within(1e-3));
  }

  @Test
  void aLongSeriesLeavesAPoorStartsHill() {
    StoredSeries series = Fits.threeLevels(1800);
    Map<String, ?> start = Map.of("levels", List.of(0, 14), "obs_var", 24);
    Outcome one = Fits.exact("gaussian-hmm", Map.of(), Map.of("start", start, "starts", 1), series);
    Outcome many = Fits.exact("gaussian-hmm", Map.of(), Map.of("start", start), series);
    assertThat(levels(one, 2)).containsExactly(new double[] {0, 14.5}, within(0.3));
    assertThat(levels(many, 2)).containsExactly(new double[] {4.5, 20}, within(0.3));
  }

  private static double[] levels(Outcome outcome, int states) {
    double[] levels = new double[states];
    Arrays.setAll(levels, k -> outcome.value("levels[" + (k + 1) + "]"));
    return levels;
  }

  @Test
  void isNeverBelowADenseGridOnAFewWeakSignals() {
    assertAboveGrids(1, 10);
  }

  @Tag("slow")
  @Test
  void isNeverBelowADenseGridOnManyWeakSignals() {
    assertAboveGrids(2, 200);
  }

  private static void assertAboveGrids(long seed, int count) {
    for (int r = 0; r < count; r++) {
      double[] truth = {0.3 * (r % 4), 0.1, 1};
      StoredSeries series =
          new SimulatedSeries(new LinearGaussian(), truth, 100, StreamKey.of(seed).with(r))
              .stored();
      assertThat(Fits.exact(Fits.LINEAR, Map.of(), Map.of(), series).value(Estimate.LOGLIK))
          .as("series %d", r)
          .isGreaterThan(gridMaximum(series.column(0)) - 1e-4);
    }
  }

  // Over phi and the state's share of the variance, ends included, and denser toward the ends.
  private static double gridMaximum(double[] y) {
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i <= 100; i++) {
      for (int j = 0; j <= 50; j++) {
        double share = (1 - Math.cos(Math.PI * j / 50)) / 2;
        double value = profile(y, Math.cos(Math.PI * i / 100), share);
        best = value > best ? value : best;
      }
    }
    return best;
  }

  // A Kalman filter at a total variance of 1, with the best total then put in.
  private static double profile(double[] y, double phi, double share) {
    double mean = 0;
    double variance = share;
    double squares = 0;
    double determinant = 1;
    for (double value : y) {
      double total = variance + 1 - share;
      squares += (value - mean) * (value - mean) / total;
      determinant *= total;
      mean = phi * (mean + variance / total * (value - mean));
      variance = phi * phi * variance * (1 - share) / total + share * (1 - phi * phi);
    }
    int n = y.length;
    return determinant > 0
        ? -0.5 * (n * Math.log(2 * Math.PI * Math.E * squares / n) + Math.log(determinant))
        : Double.NEGATIVE_INFINITY;
  }
}
