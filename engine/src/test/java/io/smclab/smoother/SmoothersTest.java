package io.smclab.smoother;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Outcome;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.method.TaskBuilder;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import io.smclab.testing.MonteCarlo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SmoothersTest {
  private static final Map<String, Double> THETA =
      Map.of("phi", 0.8, "state_var", 0.5, "obs_var", 1.5);
  private static final List<String> STATISTICS = List.of("prev_sq", "cross", "curr_sq", "obs");

  static Stream<Map<String, Object>> smoothers() {
    return Stream.of(
        Map.of("smoother", "path"),
        Map.of("smoother", "fixed-lag", "lag", 40),
        Map.of("smoother", "forward"),
        Map.of("smoother", "paris"),
        Map.of("smoother", "paris", "backward_sampler", "rejection"),
        Map.of("smoother", "ffbsi"),
        Map.of("smoother", "ffbsi", "backward_sampler", "rejection"));
  }

  private static Map<String, Object> with(Map<String, ?> first, Map<String, ?> second) {
    Map<String, Object> both = new HashMap<>(first);
    both.putAll(second);
    return both;
  }

  @ParameterizedTest
  @MethodSource("smoothers")
  void matchesExactSmoothingWithGapsEveryFilterAndADiffuseStart(Map<String, Object> smoother) {
    StoredSeries series = StoredSeries.of(Double.NaN, Double.NaN, 1.9, 0.2, Double.NaN, -1.4, 2.5);
    for (List<String> variant :
        List.of(
            List.of("bootstrap", "diffuse"),
            List.of("guided", "stationary"),
            List.of("auxiliary", "stationary"))) {
      TaskBuilder builder =
          Fixtures.builder("linear-gaussian", "smooth")
              .modelOptions(Map.of("initial", variant.get(1)))
              .parameters(THETA)
              .length(series.length());
      Outcome exact =
          builder.settings(Map.of("smoother", "exact")).build().run(series, StreamKey.of(0));
      Task task =
          builder
              .settings(
                  with(
                      smoother,
                      Map.of("filter", variant.get(0), "particles", 2000, "ess_threshold", 0.8)))
              .build();
      List<Outcome> runs = MonteCarlo.replicate(1, 20, key -> task.run(series, key));
      for (String name : STATISTICS) {
        MonteCarlo.assertMean(
            variant + " " + name,
            MonteCarlo.values(runs, run -> run.value(name)),
            exact.value(name));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("smoothers")
  void aReadingChangesNoLaterOne(Map<String, Object> smoother) {
    StoredSeries series = Fixtures.reference("linear-gaussian.csv").head(120);
    for (String method : List.of("smooth", "boem")) {
      Task task =
          Fixtures.task(
              "linear-gaussian", THETA, method, with(smoother, Map.of("particles", 30)), series);
      Outcome often = new Outcome();
      task.run(series, StreamKey.of(1), Schedule.every(7), often);
      assertThat(often.estimates()).containsAll(task.run(series, StreamKey.of(1)).estimates());
    }
  }

  @Test
  void theDefaultLagIsFiveTimesTheLogOfTheLength() {
    StoredSeries series = Fixtures.reference("linear-gaussian.csv");
    Map<String, ?> settings = Map.of("smoother", "fixed-lag", "particles", 200);
    assertThat(
            Stream.of(
                    settings, with(settings, Map.of("lag", 35)), with(settings, Map.of("lag", 34)))
                .map(s -> Fixtures.task("linear-gaussian", THETA, "smooth", s, series))
                .map(task -> task.run(series, StreamKey.of(1)).value("cross"))
                .toList())
        .satisfies(v -> assertThat(v.get(0)).isEqualTo(v.get(1)).isNotEqualTo(v.get(2)));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("smoothers")
  void convergesOnTheLinearReferenceSeries(Map<String, Object> smoother) {
    assertConverges("linear-gaussian", "linear-gaussian.csv", smoother);
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("smoothers")
  void convergesOnThePoundDollarSeries(Map<String, Object> smoother) {
    assertConverges("stochastic-volatility", "pound-dollar.csv", smoother);
  }

  // The error must shrink, and once the bias of order 1 / N is extrapolated away none may be left.
  private static void assertConverges(String model, String file, Map<String, Object> smoother) {
    StoredSeries series = Fixtures.series(file);
    List<List<Outcome>> runs = new ArrayList<>();
    for (int particles : new int[] {16, 1024}) {
      Task task =
          Fixtures.task(
              model,
              Fixtures.exactMap(file, "at"),
              "smooth",
              with(smoother, Map.of("particles", particles)),
              series);
      runs.add(MonteCarlo.replicate(particles, 8, key -> task.run(series, key)));
    }
    for (String name : STATISTICS) {
      double exact = Fixtures.exact(file, "statistics", name);
      double[] few = MonteCarlo.values(runs.get(0), run -> run.value(name) - exact);
      double[] many = MonteCarlo.values(runs.get(1), run -> run.value(name) - exact);
      assertThat(Kernels.dot(many, many, 8)).as(name).isLessThan(Kernels.dot(few, few, 8) / 2);
      MonteCarlo.assertMean(
          name, IntStream.range(0, 8).mapToDouble(r -> (64 * many[r] - few[r]) / 63).toArray(), 0);
    }
  }
}
