package io.smclab.models.tanks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.ConditionalFilter;
import io.smclab.filter.Trajectory;
import io.smclab.method.Task;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CascadedTanksTest {
  private static final CascadedTanks MODEL = new CascadedTanks();
  private static final double[] THETA = {0.04, 0.002, 0.05, -0.001, 0.045, 0.2, 1e-3, 2e-3, 6, 5};

  // Equation 15, with the input of one row acting on the next.
  private static double[] byTheEquations(double[] u, double upper, double lower) {
    double[] y = new double[u.length];
    for (int t = 0; t < u.length; t++) {
      double a = Math.min(10, upper);
      double b = Math.min(10, lower);
      y[t] = b;
      lower =
          b
              + 4
                  * (0.04 * Math.sqrt(a)
                      + 0.002 * a
                      - 0.05 * Math.sqrt(b)
                      + 0.001 * b
                      + 0.2 * Math.max(upper - 10, 0));
      upper = a + 4 * (-0.04 * Math.sqrt(a) - 0.002 * a + 0.045 * u[t]);
    }
    return y;
  }

  private static StoredSeries record(double[] y, double[] u) {
    return StoredSeries.of(new double[][] {y}, new double[][] {u});
  }

  private static Step step(double[] theta) {
    Step step = new Step(MODEL, StreamKey.of(1).stream());
    step.parameters(theta);
    return step;
  }

  @Test
  void theTestErrorIsThatOfTheNoiseFreeSimulation() {
    double[] u = IntStream.range(0, 300).mapToDouble(t -> t % 100 < 50 ? 6 : 1).toArray();
    double[] y = byTheEquations(u, 6, 3);
    assertThat(y).contains(10.0);
    y[7] += 3;
    y[9] = Double.NaN;
    StoredSeries test = record(y, u);
    assertThat(MODEL.assess(THETA, test.withTestRecord(test)).get("test_rmse"))
        .isCloseTo(3 / Math.sqrt(299), within(1e-12));
    assertThat(MODEL.assess(THETA, test)).isEmpty();
  }

  @Test
  void theTransitionTakesTheInputOfTheRowBefore() {
    double[] quiet = THETA.clone();
    quiet[CascadedTanks.STATE_VAR] = 1e-30;
    quiet[CascadedTanks.OBS_VAR] = 1e-30;
    SimulatedSeries series = new SimulatedSeries(MODEL, quiet, 400, StreamKey.of(2));
    SimulatedSeries.Pass pass = series.open();
    pass.next(series.newObservation());
    StoredSeries stored = series.stored();
    assertThat(stored.column(0))
        .containsExactly(
            byTheEquations(stored.input(0), pass.state()[0], pass.state()[1]), within(1e-9));
  }

  private static double[] maximize(Trajectory path, StoredSeries series, double[] start) {
    Sums sums = new Sums(MODEL.statistics().names().size());
    path.evaluate(MODEL.statistics(), step(start), series, sums);
    double[] theta = start.clone();
    MODEL.maximize(sums, new Constraints(FreeParameters.all(MODEL.parameters()), start), theta);
    return theta;
  }

  @Property(seed = "1", tries = 10)
  void theScoreOfAPathVanishesAtItsMStepButForThePrior(@ForAll long seed) {
    StoredSeries series = new SimulatedSeries(MODEL, THETA, 200, StreamKey.of(seed)).stored();
    Trajectory path = new Trajectory(3, series.size());
    new ConditionalFilter(MODEL, series, 30).initialize(step(THETA), path);
    double[] theta = maximize(path, series, maximize(path, series, THETA));
    Sums score = new Sums(theta.length);
    path.evaluate(MODEL.score(), step(theta), series, score);
    score.values()[Flows.OVERFLOW] -= theta[Flows.OVERFLOW] / 1000;
    assertThat(score.values()).containsExactly(new double[theta.length], within(1e-3));
    assertThat(theta[Flows.OVERFLOW]).isNotEqualTo(THETA[Flows.OVERFLOW]);
  }

  @Test
  void flowsThatNeverRanKeepTheirCoefficientsAndOneStepIsNoFault() {
    Trajectory path = new Trajectory(3, 1);
    Arrays.fill(path.component(Flows.UPPER), 4);
    Arrays.fill(path.component(Flows.LOWER), 3);
    double[] theta = maximize(path, record(new double[] {3.1}, new double[] {0}), THETA);
    assertThat(Arrays.copyOfRange(theta, 4, 6)).containsExactly(THETA[4], THETA[5]);
    assertThat(2 * theta[0] + 4 * theta[1])
        .as("the upper tank's outflow")
        .isCloseTo(0, within(1e-9));
    assertThat(Math.abs(theta[0])).isLessThan(0.1);
  }

  private static StoredSeries benchmark() {
    String file = "cascaded-tanks.csv";
    return record(Fixtures.data(file, "yEst"), Fixtures.data(file, "uEst"))
        .withTestRecord(record(Fixtures.data(file, "yVal"), Fixtures.data(file, "uVal")));
  }

  // The figure comes from a separate simulation of equation 15 in NumPy.
  @Test
  void theStartIsFarFromTheBenchmark() {
    StoredSeries series = benchmark();
    assertThat(MODEL.assess(MODEL.guess(series), series).get("test_rmse"))
        .isCloseTo(1.7698704387360367, within(1e-9));
  }

  @Test
  @Tag("slow")
  void fiftyIterationsOfPsaemFitTheBenchmark() {
    StoredSeries series = benchmark();
    Task task =
        Fixtures.task(
            "cascaded-tanks",
            Map.of(),
            "psaem",
            Map.of("particles", 100, "iterations", 50, "unit_steps", 30, "step_exponent", 0.7),
            series);
    double[] errors =
        MonteCarlo.values(
            MonteCarlo.replicate(1, 20, key -> task.run(series, key)),
            run -> run.value("test_rmse"));
    assertThat(MonteCarlo.median(errors)).isLessThanOrEqualTo(0.33);
  }

  @Test
  void refusesASeriesWithoutItsInput() {
    StoredSeries series = StoredSeries.of(1, 2, 3);
    Task task = Fixtures.task("cascaded-tanks", Map.of(), "filter", Map.of(), series);
    assertThatThrownBy(() -> task.run(series, StreamKey.of(1))).hasMessageContaining("1 input(s)");
  }
}
