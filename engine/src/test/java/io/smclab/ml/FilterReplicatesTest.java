package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.MeanLikelihood;
import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseGaussian;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FilterReplicatesTest {
  private static final StoredSeries SERIES = Fixtures.reference(Fits.LINEAR_FILE);

  private static Outcome filter(int particles, int replicates, StoredSeries series, StreamKey key) {
    Map<String, ?> settings = Map.of("particles", particles, "replicates", replicates);
    return Fixtures.task(Fits.LINEAR, Fits.TRUTH, "filter", settings, series).run(series, key);
  }

  @Test
  void theErrorIsTheJackknifesOfTheLogarithmOfTheMean() {
    double[] without = {Math.log(2 + 6), Math.log(1 + 6), Math.log(1 + 2)};
    MeanLikelihood mean = MeanLikelihood.of(Math.log(2) - 900, Math.log(6) - 900, -900);
    assertThat(mean.value()).isCloseTo(Math.log(3) - 900, within(1e-12));
    assertThat(mean.error())
        .isCloseTo(Math.sqrt(MonteCarlo.variance(without) * 4 / 3), within(1e-12));
    assertThat(MeanLikelihood.of(0, Double.NEGATIVE_INFINITY).value())
        .isCloseTo(-Math.log(2), within(1e-15));
    assertThat(MeanLikelihood.of(-3).error()).isNaN();
  }

  @Test
  void theMeanIsUnbiasedAndItsErrorIsItsOwnSpread() {
    StoredSeries head = SERIES.head(20);
    double exact = new DenseGaussian(0.9, 0.6, 1, 0.6 / 0.19, head.column(0)).logLikelihood();
    List<Estimate> runs =
        MonteCarlo.replicate(1, 400, key -> filter(200, 10, head, key).last("loglik", "plain"));
    MonteCarlo.assertMean(
        "likelihood ratio", MonteCarlo.values(runs, e -> Math.exp(e.value() - exact)), 1);
    MonteCarlo.assertMean(
        "squared error less its estimate",
        MonteCarlo.values(runs, e -> Math.pow(e.value() - exact, 2) - Math.pow(e.stdError(), 2)),
        0);
  }

  @Test
  void saysWhenTheReplicatesDisagreeTooMuchForAnError() {
    assertThat(filter(50, 10, SERIES, StreamKey.of(1)).warnings())
        .singleElement()
        .asString()
        .contains("between replicates", "times the particles");
    assertThat(filter(2000, 10, SERIES, StreamKey.of(1)).warnings()).isEmpty();
  }
}
