package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Schedule;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GenealogyTest {
  @Test
  void lineagesSurviveGapsAndMergeAtObservations() {
    double[] y = new double[60];
    Arrays.fill(y, 41, 60, Double.NaN);
    StoredSeries series = StoredSeries.of(y);
    Outcome outcome = new Outcome();
    Fixtures.task(
            Fits.LINEAR,
            Map.of("phi", 0.9, "state_var", 1, "obs_var", 0.01),
            "genealogy",
            Map.of("particles", 9),
            series)
        .run(series, StreamKey.of(1), Schedule.every(1), outcome);
    List<Double> counts = outcome.estimates().stream().map(Estimate::value).toList();
    assertThat(counts).hasSize(60).isSorted().startsWith(1.0);
    assertThat(counts.subList(41, 60)).containsOnly(9.0);
    assertThat(counts.get(40)).isLessThan(9);
  }
}
