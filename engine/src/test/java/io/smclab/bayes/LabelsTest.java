package io.smclab.bayes;

import static io.smclab.method.Estimate.POSTERIOR_MEAN;
import static io.smclab.method.Estimate.POSTERIOR_SD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Outcome;
import io.smclab.method.Reference;
import io.smclab.method.Task;
import io.smclab.model.Parameter;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class LabelsTest {
  private static final StoredSeries REGIMES = Fixtures.reference("two-regimes.csv");
  private static final StoredSeries FEW = StoredSeries.of(-0.9, -1.2, 0.1, 0.8, 1.3, 0.4);
  private static final Map<String, ?> WIDE = Map.of("normal", Map.of("mean", 0, "sd", 2));
  private static final Map<String, ?> PRIORS =
      Map.of("levels", WIDE, "obs_var", Map.of("gamma", Map.of("shape", 1, "rate", 1)));

  /** The posterior of the two levels of {@link #FEW}, by a sum over the whole plane. */
  private record Plane(double logEvidence, double firstLevel, double firstState, double nextState) {
    static Plane of(double stay1, double stay2, boolean sorted) {
      double h = 0.04;
      double[] sums = new double[4];
      for (double a = -10; a < 10; a += h) {
        for (double b = -10 + h / 2; b < 10; b += h) {
          double mass = h * h * density(a, 4) * density(b, 4);
          double p = 0.5;
          for (double y : FEW.column(0)) {
            p = p * stay1 + (1 - p) * (1 - stay2);
            double first = p * density(y - a, 1);
            double both = first + (1 - p) * density(y - b, 1);
            mass *= both;
            p = first / both;
          }
          boolean swapped = sorted && a > b;
          p = swapped ? 1 - p : p;
          sums[0] += mass;
          sums[1] += mass * (swapped ? b : a);
          sums[2] += mass * p;
          sums[3] += mass * (p * stay1 + (1 - p) * (1 - stay2));
        }
      }
      return new Plane(Math.log(sums[0]), sums[1] / sums[0], sums[2] / sums[0], sums[3] / sums[0]);
    }

    private static double density(double x, double variance) {
      return Math.exp(-x * x / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    }

    void assertMatches(Task task) {
      List<Outcome> runs = Posteriors.replicate(task, FEW, 12);
      Posteriors.assertEstimate(runs, "levels[1]", POSTERIOR_MEAN, firstLevel);
      Posteriors.assertEstimate(runs, "state[1]", POSTERIOR_MEAN, firstState);
      Posteriors.assertEstimate(runs, "predicted_state[1]", POSTERIOR_MEAN, nextState);
      if (task.method().isOnline(task)) {
        Posteriors.assertEvidence(runs, logEvidence);
      }
    }
  }

  private static Task levels(
      String method, double stay1, double stay2, StoredSeries series, Map<String, ?> own) {
    Map<String, Object> settings = new HashMap<>(own);
    settings.putAll(Map.of("estimate", "levels", "priors", Map.of("levels", WIDE)));
    List<?> transition =
        List.of(
            List.of(stay1 / 8, (8 - stay1) / 8), List.of((8 - stay2) / 8, stay2 / 8)); // in eighths
    return Fixtures.task(
        "gaussian-hmm", Map.of("obs_var", 1, "transition", transition), method, settings, series);
  }

  private static Outcome regimes(String method, int length, Map<String, ?> own) {
    Map<String, Object> settings = new HashMap<>(own);
    settings.putAll(Map.of("filter", "exact", "priors", PRIORS));
    StoredSeries series = REGIMES.head(length);
    return Fixtures.task("gaussian-hmm", Map.of(), method, settings, series)
        .run(series, StreamKey.of(2));
  }

  @Test
  void theStatesAreLabelledLikeTheLevels() {
    Map<String, ?> reversed = Map.of("start", Map.of("levels", List.of(1, -1)), "iterations", 2000);
    for (Outcome run : List.of(regimes("smc2", 200, Map.of()), regimes("pmmh", 200, reversed))) {
      assertThat(run.last("levels[1]", POSTERIOR_MEAN).value()).isNegative();
      assertThat(run.last("state[1]", POSTERIOR_MEAN).value()).isBetween(0.0, 0.0005);
    }
  }

  @Test
  @Tag("slow")
  void aBridgeSpansOneOrderOfTheLabels() {
    Outcome run = regimes("smc2-fw", 2000, Map.of());
    assertThat(run.last("levels[1]", POSTERIOR_MEAN).value()).isCloseTo(-1.007, within(0.023 / 2));
    assertThat(run.last("levels[2]", POSTERIOR_MEAN).value()).isCloseTo(1.024, within(0.023 / 2));
    assertThat(run.last("levels[1]", POSTERIOR_SD).value()).isBetween(0.023 / 1.5, 0.023 * 1.5);
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void whereTheOrdersOverlapEveryMethodGivesTheSortedPosteriorAndTheWholeEvidence() {
    Plane plane = Plane.of(0.75, 0.75, true);
    plane.assertMatches(levels("smc2", 6, 6, FEW, Map.of("filter", "exact")));
    plane.assertMatches(levels("pmmh", 6, 6, FEW, Map.of("filter", "exact", "iterations", 2000)));
    plane.assertMatches(
        levels("particle-gibbs", 6, 6, FEW, Map.of("particles", 5, "iterations", 2000)));
  }

  @Test
  void soDoesTheLattice() {
    Plane plane = Plane.of(0.75, 0.75, true);
    Reference exact = Posteriors.exact(levels("smc2", 6, 6, FEW, Map.of()), FEW);
    assertThat(exact.of(6, "log_evidence", "plain")).isCloseTo(plane.logEvidence(), within(0.01));
    assertThat(exact.of(6, "levels[1]", POSTERIOR_MEAN))
        .isCloseTo(plane.firstLevel(), within(0.01));
  }

  @Test
  void aHeldParameterThatTellsTheStatesApartKeepsEveryOrder() {
    Plane.of(0.875, 0.25, false)
        .assertMatches(levels("smc2", 7, 2, FEW, Map.of("filter", "exact")));
  }

  @Test
  void aChainThenBeginsInTheLikeliestOrderOrWarns() {
    // The first state is the lasting one, and so must take the higher level.
    double[] y = new double[120];
    Arrays.setAll(y, t -> t % 8 == 0 ? -3 : 3);
    StoredSeries series = StoredSeries.of(y);
    Outcome run =
        levels("pmmh", 7, 2, series, Map.of("filter", "exact", "iterations", 2000))
            .run(series, StreamKey.of(1));
    assertThat(run.last("levels[1]", POSTERIOR_MEAN).value()).isCloseTo(3, within(0.05));
    assertThat(run.warnings()).isEmpty();
    Map<String, ?> wrong =
        Map.of("filter", "exact", "iterations", 10, "start", Map.of("levels", List.of(-3, 3)));
    assertThat(levels("pmmh", 7, 2, series, wrong).run(series, StreamKey.of(1)).warnings())
        .anyMatch(text -> text.contains("leave out start"));
    Map.of("pmmh", Map.of("iterations", 10), "smc2-fw", Map.of("window_length", 4))
        .forEach(
            (method, own) -> {
              Map<String, Object> settings = new HashMap<>(own);
              settings.put("filter", "exact");
              assertThat(levels(method, 7, 6, FEW, settings).run(FEW, StreamKey.of(1)).warnings())
                  .anyMatch(text -> text.contains("barely tell the labels apart"));
            });
  }

  @Test
  void labelsAreSortedOnlyIfTheirPriorsAreAlike() {
    UniformNoise model =
        new UniformNoise(Parameter.real("a", ""), Parameter.real("b", "")) {
          @Override
          public void relabel(double[] theta, double[] like) {
            Arrays.sort(theta, 1, 3);
          }
        };
    StoredSeries series = StoredSeries.of(0.5);
    Map<String, ?> top = Map.of("exponential", Map.of("rate", 1));
    Map.of(WIDE, -2 / Math.sqrt(Math.PI), Map.of("normal", Map.of("mean", 1, "sd", 2)), 1.0)
        .forEach(
            (prior, mean) -> {
              Map<String, ?> priors = Map.of("top", top, "a", prior, "b", WIDE);
              Task task = model.task(new Smc2(), Map.of("priors", priors), series);
              Posteriors.assertEstimate(
                  Posteriors.replicate(task, series, 12), "a", POSTERIOR_MEAN, mean);
            });
  }

  @Test
  void onlyTasksWithLabelsHaveANewRevision() {
    assertThat(levels("smc2", 6, 6, FEW, Map.of()).revisions(FEW)).containsEntry("method smc2", 2);
    assertThat(Posteriors.level(6, "smc2", Map.of()).revisions(FEW)).isEmpty();
  }
}
