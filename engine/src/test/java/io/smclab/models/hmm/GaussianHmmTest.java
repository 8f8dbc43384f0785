package io.smclab.models.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.smclab.filter.Filters;
import io.smclab.filter.Smoother;
import io.smclab.filter.Trajectory;
import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.model.AdditiveFunctional;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.Model;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GaussianHmmTest {
  private static final String MODEL = "gaussian-hmm";
  private static final String FILE = "gaussian-hmm.csv";
  private static final Map<String, ?> THREE =
      Map.of(
          "levels", List.of(-1, 0.5, 2),
          "obs_var", 0.4,
          "transition",
              List.of(List.of(0.7, 0.3, 0), List.of(0.1, 0.6, 0.3), List.of(0.25, 0.05, 0.7)));
  private static final StoredSeries SHORT = StoredSeries.of(0.3, -1.2, Double.NaN, 2.2, 1.1, -0.4);

  private static ModelSetup setup(Map<String, ?> parameters) {
    return ModelSetup.of(new GaussianHmm(), Map.of(), parameters);
  }

  private static Step step(Model model, double[] theta) {
    Step step = new Step(model, StreamKey.of(1).stream());
    step.parameters(theta);
    step.start();
    return step;
  }

  private static Sums smooth(
      GaussianHmm model, AdditiveFunctional functional, double[] theta, Series series) {
    Smoother smoother = model.exactSmoother(functional);
    Step step = step(model, theta);
    Observation row = series.newObservation();
    for (Series.Cursor cursor = series.open(); cursor.next(row); ) {
      step.advance(row);
      smoother.advance(step);
    }
    Sums sums = new Sums(functional.names().size());
    smoother.read(sums);
    return sums;
  }

  private static double[] emStep(GaussianHmm model, double[] theta, Series series) {
    double[] next = theta.clone();
    model.maximize(
        smooth(model, model.statistics(), theta, series),
        new Constraints(FreeParameters.all(model.parameters()), theta),
        next);
    return next;
  }

  private static double logLikelihood(GaussianHmm model, double[] theta, Series series) {
    return Filters.logLikelihood(model.exactFilter(), step(model, theta), series, () -> {});
  }

  private static double[] numbers(Object list) {
    return ((List<?>) list).stream().mapToDouble(x -> ((Number) x).doubleValue()).toArray();
  }

  @Test
  void theLikelihoodAndOneEmStepMatchTheReference() {
    Map<String, Object> at = new HashMap<>(Fixtures.exactMap(FILE, "at"));
    at.remove("law_of_x0");
    ModelSetup setup = setup(at);
    GaussianHmm model = (GaussianHmm) setup.model();
    assertThat(logLikelihood(model, setup.parameters(), Fixtures.series(FILE)))
        .isCloseTo(Fixtures.exact(FILE, "loglik"), within(1e-9));
    double[] next = emStep(model, setup.parameters(), Fixtures.series(FILE));
    Map<String, Object> expected = Fixtures.exactMap(FILE, "after_one_em_step");
    assertThat(Arrays.copyOf(next, 6))
        .containsExactly(numbers(expected.get("levels")), within(1e-9));
    assertThat(next[6])
        .isCloseTo(Fixtures.exact(FILE, "after_one_em_step", "obs_var"), within(1e-9));
    assertThat(Arrays.copyOfRange(next, 7, 13))
        .containsExactly(numbers(expected.get("transition_row_1")), within(1e-9));
  }

  private static double[] randomTheta(GaussianHmm model, long seed) {
    FreeParameters free = FreeParameters.all(model.parameters());
    double[] coordinates = new double[free.dimension()];
    StreamKey.of(seed).stream().normals(coordinates, coordinates.length);
    double[] theta = new double[model.parameters().size()];
    free.constrain(coordinates, theta);
    return theta;
  }

  private static GaussianHmm withStates(int states) {
    return (GaussianHmm)
        ModelSetup.of(new GaussianHmm(), Map.of("states", states), Map.of()).model();
  }

  @Property(seed = "1", tries = 12)
  void theRecursionEqualsTheSumOverAllPaths(
      @ForAll @IntRange(min = 1, max = 4) int d, @ForAll long seed) {
    GaussianHmm model = withStates(d);
    double[] theta = randomTheta(model, seed);
    int length = SHORT.size();
    Sums expected = new Sums(model.statistics().names().size());
    Sums along = new Sums(expected.values().length);
    double likelihood = 0;
    for (int code = 0; code < Math.pow(d, length + 1); code++) {
      Trajectory path = new Trajectory(d, length);
      for (int t = 0, rest = code; t <= length; t++, rest /= d) {
        path.component(rest % d)[t] = 1;
      }
      double weight = Math.exp(path.logDensity(model, step(model, theta), SHORT));
      path.evaluate(model.statistics(), step(model, theta), SHORT, along);
      expected.add(weight, along);
      likelihood += weight;
    }
    expected.scale(1 / likelihood);
    assertThat(logLikelihood(model, theta, SHORT)).isCloseTo(Math.log(likelihood), within(1e-11));
    assertThat(smooth(model, model.statistics(), theta, SHORT).values())
        .containsExactly(expected.values(), within(1e-11));
  }

  @Property(seed = "2", tries = 20)
  void theScoreIsTheSlopeAndEmClimbs(@ForAll @IntRange(min = 1, max = 7) int d, @ForAll long seed) {
    GaussianHmm model = withStates(d);
    double[] theta = randomTheta(model, seed);
    FreeParameters free = FreeParameters.all(model.parameters());
    double[] score = new double[free.dimension()];
    free.pullBack(theta, smooth(model, model.score(), theta, SHORT).values(), score);
    for (int i = 0; i < score.length; i++) {
      double[] coordinates = free.unconstrain(theta);
      double[] above = theta.clone();
      double[] below = theta.clone();
      coordinates[i] += 1e-6;
      free.constrain(coordinates, above);
      coordinates[i] -= 2e-6;
      free.constrain(coordinates, below);
      double slope =
          (logLikelihood(model, above, SHORT) - logLikelihood(model, below, SHORT)) / 2e-6;
      assertThat(score[i]).isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
    }
    assertThat(logLikelihood(model, emStep(model, theta, SHORT), SHORT))
        .isGreaterThan(logLikelihood(model, theta, SHORT));
  }

  @ParameterizedTest
  @CsvSource({"forward, bootstrap", "path, guided", "forward, auxiliary"})
  @Tag("slow")
  void particleSmoothersAgreeWithTheExactOne(String smoother, String filter) {
    Outcome exact =
        Fixtures.task(MODEL, THREE, "smooth", Map.of("smoother", "exact"), SHORT)
            .run(SHORT, StreamKey.of(0));
    Task task =
        Fixtures.task(
            MODEL,
            THREE,
            "smooth",
            Map.of("smoother", smoother, "filter", filter, "particles", 100),
            SHORT);
    List<Outcome> runs = MonteCarlo.replicate(3, 200, key -> task.run(SHORT, key));
    // Weighted by the likelihood's estimate, a particle average has no bias.
    for (String name : List.of("moves[1,2]", "moves[2,1]", "visits[3]", "obs[1]", "obs_sq")) {
      MonteCarlo.assertMean(
          name,
          MonteCarlo.values(
              runs, run -> run.value(name) * Math.exp(run.value("loglik") - exact.value("loglik"))),
          exact.value(name));
    }
  }

  @Test
  void aStateThatIsNeverVisitedKeepsItsParameters() {
    ModelSetup setup =
        setup(
            Map.of(
                "levels",
                List.of(-1, 1, 12),
                "obs_var",
                0.5,
                "transition",
                List.of(List.of(0.5, 0.4, 0.1), List.of(0.4, 0.5, 0.1), List.of(0, 0, 1))));
    double[] next = emStep((GaussianHmm) setup.model(), setup.parameters(), SHORT);
    assertThat(next[2]).isEqualTo(12);
    assertThat(Arrays.copyOfRange(next, 10, 13)).containsExactly(0, 0, 1);
    assertThat(next[0]).isNotEqualTo(-1);
  }

  @Test
  void aStateThatAnOutlierRulesOutCanReturn() {
    ModelSetup setup =
        setup(
            Map.of(
                "levels",
                List.of(0, 100),
                "obs_var",
                1,
                "transition",
                List.of(List.of(1, 0), List.of(0, 1))));
    GaussianHmm model = (GaussianHmm) setup.model();
    StoredSeries series = StoredSeries.of(100, 0, 0);
    assertThat(logLikelihood(model, setup.parameters(), series))
        .isCloseTo(Math.log(0.5) - 5000 - 1.5 * Math.log(2 * Math.PI), within(1e-9));
    assertThat(
            smooth(model, model.statistics(), setup.parameters(), series)
                .get(new Layout(2).transition(0, 0)))
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void estimatesTakeTheLabelsOfTheTruth() {
    Series series = setup(THREE).simulate(3000, StreamKey.of(4));
    List<Outcome> fits =
        Stream.of(List.of(-1, 0.5, 2), List.of(2, -1, 0.5))
            .map(
                levels ->
                    Fixtures.task(
                            MODEL,
                            THREE,
                            "boem",
                            Map.of(
                                "smoother",
                                "exact",
                                "start",
                                Map.of(
                                    "levels",
                                    levels,
                                    "transition",
                                    Collections.nCopies(3, Collections.nCopies(3, 1.0 / 3)))),
                            series)
                        .run(series, StreamKey.of(0)))
            .toList();
    for (Estimate estimate : fits.get(0).estimates()) {
      assertThat(fits.get(1).last(estimate.quantity(), estimate.estimator()).value())
          .isCloseTo(estimate.value(), within(1e-8));
    }
    double[] theta = {5, 1, 0.3, 0.9, 0.1, 0.4, 0.6};
    withStates(2).relabel(theta, new double[] {0, 7});
    assertThat(theta).containsExactly(1, 5, 0.3, 0.6, 0.4, 0.1, 0.9);
  }

  @Test
  void aHeldMatrixFixesTheLabels() {
    Map<String, ?> held =
        Map.of("obs_var", 1, "transition", List.of(List.of(0.99, 0.01), List.of(0.5, 0.5)));
    Task task = Fixtures.task(MODEL, held, "exact-mle", Map.of("estimate", "levels"), SHORT);
    double[] theta = {5, 1, 1, 0.99, 0.01, 0.5, 0.5};
    assertThat(task.relabelled(theta)).containsExactly(theta);
  }

  private static Outcome fitWithoutAStart(double scale, StreamKey key) {
    Map<String, ?> truth =
        Map.of(
            "levels",
            List.of(0, scale, 6 * scale),
            "obs_var",
            0.1 * scale * scale,
            "transition",
            List.of(List.of(0.9, 0.09, 0.01), List.of(0.1, 0.89, 0.01), List.of(0.25, 0.25, 0.5)));
    return Fixtures.builder(MODEL, "boem")
        .modelOptions(Map.of("states", 3))
        .settings(Map.of("smoother", "exact"))
        .length(8000)
        .build()
        .run(setup(truth).simulate(8000, key), key);
  }

  @Test
  void boemFindsARareStateWithoutAStart() {
    List<Outcome> fits = MonteCarlo.replicate(5, 30, key -> fitWithoutAStart(1, key));
    double[] levels =
        MonteCarlo.values(fits, fit -> fit.last("levels[3]", Estimate.AVERAGED).value());
    MonteCarlo.assertMean("the rare level", levels, 6);
    assertThat(MonteCarlo.variance(levels))
        .as("beside one observation's variance")
        .isLessThan(0.1 / 10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e8})
  void theFitDoesNotDependOnTheUnits(double scale) {
    Outcome unit = fitWithoutAStart(1, StreamKey.of(6));
    Outcome scaled = fitWithoutAStart(scale, StreamKey.of(6));
    assertThat(scaled.value("levels[2]") / scale).isCloseTo(unit.value("levels[2]"), within(1e-8));
    assertThat(scaled.value("obs_var") / (scale * scale))
        .isCloseTo(unit.value("obs_var"), within(1e-8));
    assertThat(scaled.value("transition[2,1]"))
        .isCloseTo(unit.value("transition[2,1]"), within(1e-8));
  }

  @Test
  void warnsOfDataFarFromZero() {
    StoredSeries far =
        StoredSeries.of(Arrays.stream(Fixtures.series(FILE).column(0)).map(y -> y + 1e8).toArray());
    assertThat(
            Fixtures.task(MODEL, Map.of(), "boem", Map.of("smoother", "exact"), far)
                .run(far, StreamKey.of(0))
                .warnings())
        .anyMatch(text -> text.contains("demean"));
  }

  @Test
  void refusesSizesThatDisagree() {
    assertThatThrownBy(() -> ModelSetup.of(new GaussianHmm(), Map.of("states", 2), THREE))
        .hasMessageContaining("must be a list of 2");
  }
}
