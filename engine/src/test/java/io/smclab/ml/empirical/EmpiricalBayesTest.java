package io.smclab.ml.empirical;

import static io.smclab.ml.empirical.SeasonalDrift.NOISE;
import static io.smclab.ml.empirical.SeasonalDrift.PHI;
import static io.smclab.ml.empirical.SeasonalDrift.SEASONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Reference;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.models.StochasticVolatility;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.settings.SettingException;
import io.smclab.testing.DenseRegression;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmpiricalBayesTest {
  private static final int LENGTH = 24;
  private static final StoredSeries SERIES =
      new SimulatedSeries(
              new SeasonalDrift(),
              new double[] {2, -1, 0.5, 1.5, -0.5, 1, 0, 1},
              LENGTH,
              StreamKey.of(1))
          .stored();

  private static Task task(Model model, Map<String, ?> settings) {
    return Task.builder(new EmpiricalBayes())
        .model(model)
        .settings(settings)
        .length(LENGTH)
        .build();
  }

  // The effect of each season's drift on each y_t.
  private static RealMatrix design() {
    RealMatrix design = MatrixUtils.createRealMatrix(LENGTH, SEASONS);
    for (int t = 1; t <= LENGTH; t++) {
      for (int s = 1; s <= t; s++) {
        design.addToEntry(t - 1, s % SEASONS, StrictMath.pow(PHI, t - s));
      }
    }
    return design;
  }

  private static DenseRegression exact(double mean, double variance) {
    RealMatrix design = design();
    RealMatrix signal = design.multiplyTransposed(design).scalarMultiply(variance);
    double[] y = SERIES.column(0);
    Arrays.setAll(y, t -> y[t] - mean * Arrays.stream(design.getRow(t)).sum());
    return new DenseRegression(
        (s, t) ->
            signal.getEntry(s, t)
                + (s.equals(t) ? NOISE : 0)
                + NOISE
                    * StrictMath.pow(PHI, Math.abs(s - t))
                    * (1 - StrictMath.pow(PHI, 2 * (Math.min(s, t) + 2)))
                    / (1 - PHI * PHI),
        y);
  }

  @Test
  @Tag("slow")
  void findsTheExactMaximiserOfTheMarginalLikelihoodAndThePosteriorThere() {
    double[] best =
        DenseRegression.argmax(at -> exact(at[0], StrictMath.exp(at[1])).logLikelihood(), 0, 0);
    double variance = StrictMath.exp(best[1]);
    Task task =
        task(
            new SeasonalDrift(),
            Map.of(
                "iterations",
                4000,
                "particles",
                10,
                "start",
                Map.of("drift_mean", -3, "drift_var", 10)));
    List<Outcome> runs = MonteCarlo.replicate(1, 30, key -> task.run(SERIES, key));
    for (String estimator : List.of(Estimate.PLAIN, Estimate.AVERAGED)) {
      assertMean(runs, "drift_mean", estimator, best[0]);
      assertMean(runs, "drift_var", estimator, variance);
    }
    DenseRegression posterior = exact(best[0], variance);
    for (int j = 0; j < SEASONS; j++) {
      double[] covariances = design().scalarMultiply(variance).getColumn(j);
      String name = "drift[" + (j + 1) + "]";
      assertMean(runs, name, Estimate.POSTERIOR_MEAN, best[0] + posterior.mean(covariances));
      assertMean(
          runs,
          name,
          Estimate.POSTERIOR_SD,
          Math.sqrt(variance - posterior.explained(covariances)));
    }
    assertThat(runs).allSatisfy(run -> assertThat(run.warnings()).isEmpty());
  }

  @Test
  void aHeldHyperparameterStaysOutOfTheMaximisation() {
    double[] best =
        DenseRegression.argmax(at -> exact(-1, StrictMath.exp(at[0])).logLikelihood(), 0);
    Task task =
        task(
            new SeasonalDrift(),
            Map.of(
                "particles",
                10,
                "estimate",
                List.of("drift", "drift_var"),
                "at",
                Map.of("drift_mean", -1)));
    List<Outcome> runs = MonteCarlo.replicate(2, 20, key -> task.run(SERIES, key));
    assertMean(runs, "drift_var", Estimate.AVERAGED, StrictMath.exp(best[0]));
    assertThat(runs.get(0).estimates()).noneMatch(e -> e.quantity().equals("drift_mean"));
  }

  @Test
  @Tag("slow")
  void withoutLearningItSamplesThePosteriorAtTheStart() {
    Task task =
        task(
            new SeasonalDrift(),
            Map.of(
                "particles",
                10,
                "learn",
                false,
                "start",
                Map.of("drift_mean", -1, "drift_var", 0.2)));
    List<Outcome> runs = MonteCarlo.replicate(3, 20, key -> task.run(SERIES, key));
    assertThat(runs.get(0).value("drift_var")).isEqualTo(0.2);
    double shift = exact(-1, 0.2).mean(design().scalarMultiply(0.2).getColumn(0));
    assertMean(runs, "drift[1]", Estimate.POSTERIOR_MEAN, -1 + shift);
  }

  private static void assertMean(
      List<Outcome> runs, String quantity, String estimator, double exact) {
    MonteCarlo.assertMean(
        quantity + " " + estimator,
        MonteCarlo.values(runs, run -> run.last(quantity, estimator).value()),
        exact);
  }

  @Property(tries = 20, seed = "1")
  void theIteratesFollowTheRecursionOfAlgorithm8(
      @ForAll @IntRange(max = 5) int warmUp, @ForAll @IntRange(max = 5) int unitSteps) {
    Outcome trace = new Outcome();
    task(
            new SeasonalDrift(),
            Map.of("iterations", 20, "warm_up", warmUp, "unit_steps", unitSteps, "burn_in", 12))
        .run(SERIES, StreamKey.of(1), Schedule.every(1), trace);
    Reference values = Reference.matching(trace.estimates());
    double running = 0;
    double kept = 0;
    for (int k = 1; k <= 20; k++) {
      double drawn = 0;
      for (int j = 1; j <= SEASONS; j++) {
        drawn += values.of(k, "drift[" + j + "]", Estimate.PLAIN) / SEASONS;
      }
      int decay = k - warmUp - unitSteps;
      running +=
          (k <= warmUp ? 0 : decay <= 0 ? 1 : StrictMath.pow(decay, -0.7)) * (drawn - running);
      kept += k > 12 ? drawn / 8 : 0;
      assertThat(values.of(k, "drift_mean", Estimate.PLAIN)).isCloseTo(running, within(1e-12));
    }
    assertThat(values.of(20, "drift_mean", Estimate.AVERAGED)).isCloseTo(kept, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gp-state-space", "factorial-sources"})
  void recordingMoreStepsChangesNoNumber(String model) {
    Task task =
        Fixtures.builder(model, "empirical-bayes")
            .settings(Map.of("iterations", 20))
            .length(60)
            .build();
    Series series = task.setup().simulate(60, StreamKey.of(1));
    Outcome trace = new Outcome();
    task.run(series, StreamKey.of(2), Schedule.every(1), trace);
    assertThat(trace.estimates().stream().filter(e -> e.step() == 20))
        .containsExactlyElementsOf(task.run(series, StreamKey.of(2)).estimates());
  }

  @Test
  void warnsOfEveryRunThatATinyPriorVarianceHoldsFarFromTheMaximiser() {
    Task task =
        task(
            new SeasonalDrift(),
            Map.of("particles", 10, "start", Map.of("drift_mean", -3, "drift_var", 1e-4)));
    List<Outcome> runs = MonteCarlo.replicate(5, 10, key -> task.run(SERIES, key));
    assertThat(runs)
        .filteredOn(run -> run.value("drift_mean") < -2)
        .isNotEmpty()
        .allSatisfy(
            run -> assertThat(run.warnings()).anyMatch(w -> w.contains("is still drifting")));
  }

  @Test
  void namesTheDatumAtWhichTheWeightsCollapse() {
    double[] y = SERIES.column(0);
    y[9] = 300;
    Task task = task(new SeasonalDrift(), Map.of("iterations", 20, "learn", false));
    assertThat(task.run(StoredSeries.of(y), StreamKey.of(1)).warnings())
        .anyMatch(warning -> warning.contains("the weights collapsed at step"));
  }

  @Test
  void warnsOfASamplerThatBarelyMoves() {
    Model sharp =
        new SeasonalDrift() {
          @Override
          public void logObservation(Step step, Cloud current, double[] logDensity) {
            Kernels.logNormalDensity(current.values(), step.y(), 1e-4, logDensity, current.size());
          }
        };
    assertThat(task(sharp, Map.of("particles", 2)).run(SERIES, StreamKey.of(1)).warnings())
        .anyMatch(warning -> warning.contains("raise particles"));
  }

  @ParameterizedTest
  @CsvSource({
    "warm_up, 100, warm_up (100) must be less than iterations (100)",
    "unit_steps, 90, warm_up plus unit_steps (100) must be less",
    "burn_in, 100, burn_in (100) must be less",
    "burn_in, 5, burn_in (5) must cover warm_up (10)"
  })
  void refusesPhasesThatDoNotFit(String key, int value, String message) {
    assertThatThrownBy(() -> task(new SeasonalDrift(), Map.of("iterations", 100, key, value)))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesAModelWithoutTheCapabilityAndASeriesWithoutData() {
    assertThatThrownBy(() -> task(new StochasticVolatility(), Map.of()))
        .hasMessageContaining("needs a Gibbs update under a prior with an M-step");
    double[] missing = new double[LENGTH];
    Arrays.fill(missing, Double.NaN);
    assertThatThrownBy(
            () ->
                task(new SeasonalDrift(), Map.of()).run(StoredSeries.of(missing), StreamKey.of(1)))
        .hasMessage("every observation is missing");
  }
}
