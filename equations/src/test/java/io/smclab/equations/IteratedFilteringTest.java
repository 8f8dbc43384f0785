package io.smclab.equations;

import static io.smclab.equations.Fixtures.caseModel;
import static io.smclab.equations.Fixtures.data;
import static io.smclab.equations.Fixtures.logLikelihood;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.ml.iterated.IteratedFiltering;
import io.smclab.model.Model;
import io.smclab.model.ParticleParameters;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code if2} on model files, from the files' own values. */
class IteratedFilteringTest {
  private static final double RICKER_MAXIMUM = -134.06131;

  private static double[] fit(Model model, Map<String, ?> settings, StoredSeries series, int seed) {
    Task task =
        Task.builder(new IteratedFiltering())
            .model(model)
            .settings(settings)
            .length(series.length())
            .build();
    Outcome outcome = task.run(series, StreamKey.of(seed));
    double[] theta = task.parameters();
    for (int i : task.free().indices()) {
      theta[i] = outcome.value(task.free().space().elementName(i));
    }
    return theta;
  }

  // A filter of 30,000 particles has a standard deviation of about 0.05 here.
  @Test
  @Tag("slow")
  void measlesReachesTheRidgeInNineSeedsOfTen() throws IOException {
    StoredSeries cases = data("../cases/measles.csv");
    Model model = caseModel("measles");
    Map<String, ?> settings = Map.of("estimate", List.of("beta", "rho", "eta"));
    List<Double> reached =
        IntStream.rangeClosed(1, 10)
            .mapToObj(
                seed ->
                    logLikelihood(model, fit(model, settings, cases, seed), cases, 30_000, -seed))
            .toList();
    assertThat(reached).filteredOn(value -> value > -104.8).hasSizeGreaterThanOrEqualTo(9);
  }

  @Test
  @Tag("slow")
  void rickerComesCloseToTheMaximum() throws IOException {
    double[] y = data("../cases/ricker.csv").column(0);
    y[0] = Double.NaN;
    assertThat(rickerByQuadrature(new double[] {44.592, 0.19234, 10.234}, y))
        .isCloseTo(RICKER_MAXIMUM, within(1e-4));
    for (int seed = 1; seed <= 3; seed++) {
      double[] theta = fit(caseModel("ricker"), Map.of(), StoredSeries.of(y), seed);
      assertThat(rickerByQuadrature(theta, y)).isGreaterThan(RICKER_MAXIMUM - 0.3);
    }
  }

  // The log of the population on a grid from -40 to 6. The first row is missing.
  private static double rickerByQuadrature(double[] theta, double[] y) {
    double h = 0.01;
    double[] grid = IntStream.range(0, 4600).mapToDouble(j -> j * h - 40).toArray();
    double[] from = {Math.log(7)};
    double[] mass = {1};
    for (int t = 1; t < y.length; t++) {
      double[] next = new double[grid.length];
      for (int i = 0; i < from.length; i++) {
        double mean = Math.log(theta[0]) + from[i] - Math.exp(from[i]);
        int first = (int) Math.max(0, (mean - 8 * theta[1] - grid[0]) / h);
        for (int j = first; j < grid.length && grid[j] < mean + 8 * theta[1]; j++) {
          double z = (grid[j] - mean) / theta[1];
          next[j] += mass[i] * Math.exp(-z * z / 2) * h / theta[1] / Math.sqrt(2 * Math.PI);
        }
      }
      for (int j = 0; j < grid.length; j++) {
        next[j] *= PoissonDistribution.of(theta[2] * Math.exp(grid[j])).probability((int) y[t]);
      }
      from = grid;
      mass = next;
    }
    return Math.log(Arrays.stream(mass).sum());
  }

  @Test
  void aParameterOfTheStartAloneIsEstimated() {
    Model model =
        Fixtures.model(
            """
            parameter level = 0
            observed y
            x[0] = level
            x[t] = x[t-1]
            y[t] ~ normal(x[t], sd = 1)
            """);
    assertThat(((ParticleParameters) model).initialParameters()).containsExactly("level");
    double[] y = IntStream.range(0, 16).mapToDouble(t -> 40 + t % 4).toArray();
    double[] theta = fit(model, Map.of("particles", 200), StoredSeries.of(y), 1);
    assertThat(theta[0]).isCloseTo(41.5, within(0.5 / Math.sqrt(y.length)));
  }
}
