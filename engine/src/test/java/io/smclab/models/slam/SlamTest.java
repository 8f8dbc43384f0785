package io.smclab.models.slam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.Filter;
import io.smclab.filter.FilterOptions;
import io.smclab.filter.Filters;
import io.smclab.filter.ParticleFilter;
import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.ml.Maximizer;
import io.smclab.model.Cloud;
import io.smclab.model.Constraints;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlamTest {
  private static final Map<String, ?> BOEM =
      Map.of(
          "smoother",
          "path",
          "particles",
          50,
          "block_scale",
          0.78,
          "block_exponent",
          1.1,
          "average_after",
          0);
  private static final Map<String, ?> STILL = Map.of("speed_sd", 0, "steering_sd", 0);
  private static final Map<String, ?> TWO =
      Map.of("landmarks", List.of(List.of(-6, 0.01), List.of(9, 7)));

  private static Task task(
      Map<String, ?> options,
      Map<String, ?> map,
      String method,
      Map<String, ?> settings,
      int length) {
    return Fixtures.builder("slam", method)
        .modelOptions(options)
        .parameters(map)
        .settings(settings)
        .length(length)
        .build();
  }

  private static Outcome run(Task task, StreamKey key) {
    return task.run(task.setup().simulate(task.length(), key.with(0)), key.with(1));
  }

  @Test
  void theRouteIsAClosedLoopThatSeesEveryLandmark() {
    SimulatedSeries series =
        ModelSetup.of(new Slam(), STILL, Map.of()).simulate(2000, StreamKey.of(1));
    SimulatedSeries.Pass pass = series.open();
    double farthest = 0;
    for (Observation row = series.newObservation(); pass.next(row); ) {
      farthest = Math.max(farthest, pass.state()[Bicycle.Y]);
    }
    assertThat(pass.state()).containsExactly(new double[] {0, 0, 2 * Math.PI}, within(1e-9));
    assertThat(farthest).isBetween(30.0, 40.0);
    StoredSeries stored = series.stored();
    for (int column = 0; column < 30; column++) {
      assertThat(Arrays.stream(stored.column(column)).anyMatch(Double::isFinite)).isTrue();
    }
  }

  @Test
  void theDensityIsTheBivariateNormalOfTheWrappedResidual() {
    ModelSetup setup = ModelSetup.of(new Slam(), Map.of(), TWO);
    Observation row = new Observation(4, 2);
    System.arraycopy(new double[] {6.3, -3.1, Double.NaN, Double.NaN}, 0, row.values(), 0, 4);
    Step step = new Step(setup.model(), StreamKey.of(1).stream());
    step.parameters(setup.parameters());
    step.advance(row);
    Cloud pose = new Cloud(3, 1);
    pose.fill(new double[] {0, 0.01, 4 * Math.PI});
    double[] logDensity = new double[1];
    setup.model().logObservation(step, pose, logDensity);
    double bearing = Math.PI - 3.1;
    double variance = Math.pow(Math.PI / 60, 2);
    double determinant = 0.25 * variance - 1e-4;
    double form =
        (variance * 0.09 - 2 * 0.01 * 0.3 * bearing + 0.25 * bearing * bearing) / determinant;
    assertThat(logDensity[0])
        .isCloseTo(-Math.log(2 * Math.PI * Math.sqrt(determinant)) - form / 2, within(1e-11));
  }

  // With no noise in the controls the path is known, so one particle gives the exact likelihood.
  @ParameterizedTest
  @ValueSource(strings = {"boem", "marginal-slam"})
  @Tag("slow")
  void onAKnownPathTheEstimatesCentreOnTheMaximiser(String method) {
    Task task =
        task(
            STILL,
            TWO,
            method,
            method.equals("boem")
                ? Map.of("smoother", "path", "particles", 1)
                : Map.of("particles", 1),
            200);
    List<double[]> gaps =
        MonteCarlo.replicate(
            2,
            40,
            key -> {
              Series series = task.setup().simulate(200, key).stored();
              double[] truth = task.setup().parameters();
              Filter filter = new ParticleFilter(task.model(), FilterOptions.BOOTSTRAP, 1);
              Step step = new Step(task.model(), key.stream());
              double[] best =
                  new Maximizer(
                          theta -> {
                            step.parameters(theta);
                            return Filters.logLikelihood(filter, step, series, () -> {});
                          },
                          new Constraints(task.free(), truth))
                      .maximize(truth);
              Outcome outcome = task.run(series, key);
              return IntStream.range(0, 4)
                  .mapToDouble(
                      i ->
                          outcome
                                  .last(task.free().space().elementName(i), Estimate.AVERAGED)
                                  .value()
                              - best[i])
                  .toArray();
            });
    for (int i = 0; i < 4; i++) {
      int index = i;
      double[] gap = MonteCarlo.values(gaps, all -> all[index]);
      MonteCarlo.assertMean("element " + i, gap, 0);
      assertThat(MonteCarlo.variance(gap))
          .as("a tenth of one sighting's variance")
          .isLessThan(0.025);
    }
  }

  @Test
  @Tag("slow")
  void aLapOfBlockOnlineEmImprovesOnTheFirstSightings() {
    Task task = task(Map.of(), Map.of(), "boem", BOEM, 2000);
    double[] gains =
        MonteCarlo.values(
            MonteCarlo.replicate(3, 50, key -> run(task, key)),
            outcome ->
                outcome.last("median_landmark_error", "first_sighting").value()
                    - outcome.last("median_landmark_error", Estimate.AVERAGED).value());
    assertThat(MonteCarlo.mean(gains)).isGreaterThan(MonteCarlo.tolerance(gains));
  }

  @Test
  void aLandmarkThatIsNeverSeenHasNoEstimate() {
    Map<String, ?> map = Map.of("landmarks", List.of(List.of(5, 5), List.of(500, 0)));
    Outcome outcome = run(task(Map.of(), map, "boem", BOEM, 50), StreamKey.of(4));
    assertThat(outcome.estimates())
        .extracting(Estimate::quantity)
        .contains("landmarks[1,2]", "landmark_error[1]", "state[x]", "state[heading]")
        .doesNotContain("landmarks[2,1]", "landmark_error[2]");
    assertThat(outcome.warnings())
        .anyMatch(text -> text.contains("no observation bears on landmarks[2,1], landmarks[2,2]"));
    assertThat(outcome.value("landmark_error[1]"))
        .isCloseTo(
            Math.hypot(outcome.value("landmarks[1,1]") - 5, outcome.value("landmarks[1,2]") - 5),
            within(1e-12));
  }

  @Test
  void aLandmarkStartsAtItsFirstSightingAndRestsWhileUnseen() {
    double[] none = new double[40];
    Arrays.fill(none, Double.NaN);
    double[] range = none.clone();
    double[] bearing = none.clone();
    range[9] = 4;
    bearing[9] = Math.PI / 2;
    double[] speed = new double[40];
    Arrays.fill(speed, 5);
    StoredSeries series =
        StoredSeries.of(new double[][] {range, bearing}, new double[][] {speed, new double[40]});
    Outcome outcome =
        task(STILL, Map.of("landmarks", List.of(List.of(0, 0))), "boem", BOEM, 40)
            .run(series, StreamKey.of(5));
    for (String estimator : List.of("first_sighting", Estimate.PLAIN, Estimate.AVERAGED)) {
      assertThat(outcome.last("landmarks[1,1]", estimator).value()).isCloseTo(1, within(1e-12));
      assertThat(outcome.last("landmarks[1,2]", estimator).value()).isCloseTo(4, within(1e-12));
    }
  }

  @Test
  void refusesWhatCannotWork() {
    assertThatThrownBy(() -> task(Map.of(), TWO, "boem", Map.of(), 9))
        .hasMessageContaining("needs a transition density");
    assertThatThrownBy(
            () ->
                task(
                    Map.of(), TWO, "boem", Map.of("smoother", "path", "block_start", "initial"), 9))
        .hasMessageContaining("must start from the filter");
    assertThatThrownBy(() -> task(Map.of("range_bearing_cov", 0.1), TWO, "boem", BOEM, 9))
        .hasMessageContaining("smaller in size");
    assertThatThrownBy(() -> Fixtures.builder("linear-gaussian", "marginal-slam").length(9).build())
        .hasMessageContaining("parameters that come into view");
  }
}
