package io.smclab.models.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.model.SimulatedSeries;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseRegression;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GpStateSpaceTest {
  private static final double STATE_VAR = 0.8;
  private static final Map<String, ?> SEEN = Map.of("state_var", STATE_VAR, "obs_var", 1e-14);
  // With no noise on x_0 or y the path is known, and the model is a plain regression on a process.
  private static final StoredSeries PATH =
      ModelSetup.of(
              new GpStateSpace(), Map.of("function", "arctan-cosine", "initial_var", 1e-14), SEEN)
          .simulate(40, StreamKey.of(1))
          .stored();
  private static final double[] INPUTS =
      DoubleStream.concat(DoubleStream.of(0), Arrays.stream(PATH.column(0), 0, 39)).toArray();

  private static double squaredExponential(double distance, double lengthScale, double signalVar) {
    return signalVar * StrictMath.exp(-distance * distance / (2 * lengthScale * lengthScale));
  }

  private static DenseRegression regression(DoubleBinaryOperator kernel) {
    return new DenseRegression(
        (s, t) -> STATE_VAR * (kernel.applyAsDouble(INPUTS[s], INPUTS[t]) + (s.equals(t) ? 1 : 0)),
        PATH.column(0));
  }

  private static DenseRegression regression(double lengthScale, double signalVar) {
    return regression((a, b) -> squaredExponential(a - b, lengthScale, signalVar));
  }

  private static Task onKnownPath(Map<String, ?> options, Map<String, ?> settings) {
    Map<String, Object> exact = new HashMap<>(options);
    exact.put("initial_var", 1e-14);
    Map<String, Object> all =
        new HashMap<>(Map.of("particles", 2, "estimate", "length_scale, signal_var"));
    all.putAll(settings);
    return Fixtures.builder("gp-state-space", "empirical-bayes")
        .modelOptions(exact)
        .parameters(SEEN)
        .settings(all)
        .length(PATH.length())
        .build();
  }

  @Property(tries = 50, seed = "1")
  void theBasisGivesTheSquaredExponentialCovariance(
      @ForAll @DoubleRange(min = -15, max = 15) double a,
      @ForAll @DoubleRange(min = -15, max = 15) double b,
      @ForAll @DoubleRange(min = 1.5, max = 6) double lengthScale) {
    SineBasis basis = new SineBasis(40, 128);
    int count = basis.significant(lengthScale);
    double[] weights = new double[count];
    basis.features(a, weights, count);
    Arrays.setAll(weights, j -> weights[j] * StrictMath.exp(basis.logSpectrum(j, lengthScale, 2)));
    double[] values = new double[2];
    basis.evaluate(
        weights, count, new double[] {b, 41}, values, 2, new Step(new GpStateSpace(), null));
    assertThat(values)
        .containsExactly(
            new double[] {squaredExponential(a - b, lengthScale, 2), 0}, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 15})
  void onAKnownPathItFindsTheMaximiserOfTheDenseMarginalLikelihood(double start) {
    double[] best =
        DenseRegression.argmax(
            at -> regression(StrictMath.exp(at[0]), StrictMath.exp(at[1])).logLikelihood(), 1, 2);
    Outcome fit =
        onKnownPath(
                Map.of(),
                Map.of(
                    "iterations", 150, "unit_steps", 100, "start", Map.of("length_scale", start)))
            .run(PATH, StreamKey.of(1));
    for (String estimator : List.of(Estimate.PLAIN, Estimate.AVERAGED)) {
      assertThat(StrictMath.log(fit.last("length_scale", estimator).value()))
          .isCloseTo(best[0], within(1e-4));
      assertThat(StrictMath.log(fit.last("signal_var", estimator).value()))
          .isCloseTo(best[1], within(1e-4));
    }
  }

  @Test
  void eitherHyperparameterCanBeLearnedAlone() {
    Map<String, ToDoubleFunction<double[]>> profiles =
        Map.of(
            "length_scale", at -> regression(StrictMath.exp(at[0]), 16).logLikelihood(),
            "signal_var", at -> regression(3, StrictMath.exp(at[0])).logLikelihood());
    profiles.forEach(
        (name, profile) -> {
          Outcome fit =
              onKnownPath(Map.of(), Map.of("iterations", 150, "unit_steps", 100, "estimate", name))
                  .run(PATH, StreamKey.of(1));
          assertThat(StrictMath.log(fit.value(name)))
              .isCloseTo(DenseRegression.argmax(profile, 1)[0], within(1e-4));
        });
  }

  @Test
  @Tag("slow")
  void thePapersStatisticsFindTheMaximiserWhenTheBasisIsSmall() {
    DoubleFunction<DoubleBinaryOperator> kernel =
        scale ->
            (a, b) ->
                IntStream.rangeClosed(1, 6)
                    .mapToDouble(j -> Math.PI * j / 20)
                    .map(
                        w ->
                            16
                                * Math.sqrt(2 * Math.PI)
                                * scale
                                * StrictMath.exp(-scale * scale * w * w / 2)
                                * StrictMath.sin(w * (a + 10))
                                * StrictMath.sin(w * (b + 10))
                                / 10)
                    .sum();
    double best =
        DenseRegression.argmax(
            at -> regression(kernel.apply(StrictMath.exp(at[0]))).logLikelihood(), 1)[0];
    Task task =
        onKnownPath(
            Map.of("half_width", 10, "basis_functions", 6, "grid_points", 2),
            Map.of(
                "statistics",
                "sampled",
                "estimate",
                "length_scale",
                "unit_steps",
                50,
                "step_exponent",
                0.6));
    List<Outcome> runs = MonteCarlo.replicate(1, 10, key -> task.run(PATH, key));
    MonteCarlo.assertMean(
        "length scale",
        MonteCarlo.values(runs, run -> run.last("length_scale", Estimate.AVERAGED).value()),
        StrictMath.exp(best));
  }

  @Test
  @Tag("slow")
  void onAKnownPathThePosteriorOfFIsThatOfTheDenseRegression() {
    Task task =
        onKnownPath(
            Map.of("function", "arctan-cosine"),
            Map.of(
                "learn",
                false,
                "iterations",
                300,
                "burn_in",
                0,
                "start",
                Map.of("length_scale", 3, "signal_var", 16)));
    List<Outcome> runs = MonteCarlo.replicate(2, 20, key -> task.run(PATH, key));
    DenseRegression exact = regression(3, 16);
    DoubleFunction<double[]> covariances =
        x ->
            Arrays.stream(INPUTS)
                .map(input -> STATE_VAR * squaredExponential(input - x, 3, 16))
                .toArray();
    for (String x : List.of("-2.5", "0", "4", "20")) {
      double[] with = covariances.apply(Double.parseDouble(x));
      MonteCarlo.assertMean(
          "mean at " + x,
          MonteCarlo.values(runs, run -> run.last("f[" + x + "]", Estimate.POSTERIOR_MEAN).value()),
          exact.mean(with));
      MonteCarlo.assertMean(
          "variance at " + x,
          MonteCarlo.values(
              runs,
              run -> StrictMath.pow(run.last("f[" + x + "]", Estimate.POSTERIOR_SD).value(), 2)),
          16 * STATE_VAR - exact.explained(with));
    }
    assertThat(runs.get(0).value("true_f[3]")).isCloseTo(-2.2005761301, within(1e-9));
    double low = Kernels.min(PATH.column(0), 40);
    double range = Kernels.max(PATH.column(0), 40) - low;
    double squares =
        IntStream.range(0, 100)
            .mapToDouble(i -> low + range * (i + 0.5) / 100)
            .map(
                x ->
                    exact.mean(covariances.apply(x)) - KnownFunction.ARCTAN_COSINE.applyAsDouble(x))
            .map(error -> error * error / 100)
            .sum();
    MonteCarlo.assertMean(
        "error", MonteCarlo.values(runs, run -> run.value("f_error")), Math.sqrt(squares));
  }

  // If all unknowns come from the prior, a posterior draw has the same joint law with y as they do.
  @Test
  @Tag("slow")
  void aDrawOfTheSamplerIsExchangeableWithTheTruth() {
    Map<String, ?> options =
        Map.of(
            "half_width",
            12,
            "basis_functions",
            12,
            "grid_points",
            7,
            "noise_shape",
            3,
            "noise_scale",
            2);
    Task task =
        Fixtures.builder("gp-state-space", "empirical-bayes")
            .modelOptions(options)
            .settings(
                Map.of(
                    "learn",
                    false,
                    "particles",
                    4,
                    "iterations",
                    60,
                    "burn_in",
                    59,
                    "start",
                    Map.of("length_scale", 2, "signal_var", 2)))
            .length(5)
            .build();
    List<double[]> differences = MonteCarlo.replicate(3, 4000, key -> drawLessTruth(task, key));
    for (int i = 0; i < differences.get(0).length; i++) {
      int feature = i;
      MonteCarlo.assertMean("feature " + i, MonteCarlo.values(differences, d -> d[feature]), 0);
    }
  }

  private static double[] drawLessTruth(Task task, StreamKey key) {
    RandomStream random = key.with(1).stream();
    double[] theta = {2, 2, 2 / random.gamma(3), 2 / random.gamma(3)};
    SimulatedSeries simulated = new SimulatedSeries(task.model(), theta, 5, key.with(2));
    Outcome truth =
        task.with(task.method(), Map.of("iterations", 1, "learn", false)).run(simulated, key);
    double[] y = simulated.stored().column(0);
    y[2] = Double.NaN;
    Outcome draw = task.run(StoredSeries.of(y), key.with(3));
    double[] expected =
        features(y, theta[2], theta[3], truth.value("true_f[0]"), truth.value("true_f[2]"));
    double[] drawn =
        features(
            y,
            draw.value("state_var"),
            draw.value("obs_var"),
            draw.last("f[0]", Estimate.POSTERIOR_MEAN).value(),
            draw.last("f[2]", Estimate.POSTERIOR_MEAN).value());
    Arrays.setAll(drawn, i -> drawn[i] - expected[i]);
    return drawn;
  }

  private static double[] features(
      double[] y, double stateVar, double obsVar, double f0, double f2) {
    double spread = StrictMath.log1p(y[3] * y[3] + y[4] * y[4]) - 1.5;
    return new double[] {
      StrictMath.log(stateVar),
      StrictMath.log(obsVar),
      StrictMath.log(stateVar) * spread,
      f0 * f0 / stateVar,
      StrictMath.tanh(f0 * y[0]),
      StrictMath.tanh(f2 * y[4]) * (y[3] > 1 ? 1 : 0)
    };
  }

  @Test
  @Tag("slow")
  void aLearnedLengthScaleBeatsOneFiveTimesTooShortOrTooLong() {
    for (double start : new double[] {0.6, 15}) {
      List<Double> gains =
          MonteCarlo.replicate(
              4, 40, key -> error(start, "fixed", key) - error(start, "learned", key));
      double[] sample = MonteCarlo.values(gains, gain -> gain);
      assertThat(MonteCarlo.mean(sample))
          .isGreaterThan(3 * Math.sqrt(MonteCarlo.variance(sample) / 40));
    }
  }

  private static double error(double start, String scale, StreamKey key) {
    Task task =
        Fixtures.builder("gp-state-space", "empirical-bayes")
            .settings(
                Map.of(
                    "iterations",
                    300,
                    "particles",
                    20,
                    "learn",
                    scale.equals("learned"),
                    "estimate",
                    "length_scale",
                    "start",
                    Map.of("length_scale", start)))
            .length(40)
            .build();
    return task.run(task.setup().simulate(40, key.with(1)), key.with(2)).value("f_error");
  }

  @Test
  void warnsThatSampledStatisticsHoldTheLengthScale() {
    Outcome fit =
        onKnownPath(
                Map.of(),
                Map.of(
                    "iterations", 30, "statistics", "sampled", "start", Map.of("length_scale", 15)))
            .run(PATH, StreamKey.of(1));
    assertThat(fit.value("length_scale")).isGreaterThan(14);
    assertThat(fit.warnings()).anyMatch(w -> w.contains("near its start"));
  }

  @Test
  void warnsWhenTheBasisCannotHoldTheFunction() {
    Function<Map<String, ?>, List<String>> warnings =
        options ->
            onKnownPath(
                    options,
                    Map.of("iterations", 2, "learn", false, "start", Map.of("length_scale", 3)))
                .run(PATH, StreamKey.of(1))
                .warnings();
    assertThat(warnings.apply(Map.of("basis_functions", 8)))
        .anyMatch(w -> w.contains("too coarse"));
    assertThat(warnings.apply(Map.of("half_width", 4)))
        .anyMatch(w -> w.contains("edge of the box"))
        .anyMatch(w -> w.contains("widen the box"));
    assertThat(warnings.apply(Map.of())).noneMatch(w -> w.contains("model_options"));
  }
}
