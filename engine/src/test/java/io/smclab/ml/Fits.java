package io.smclab.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Estimate;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import io.smclab.testing.DenseGaussian;
import io.smclab.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** Short ways to run an estimator, and to judge it against the reference answers. */
final class Fits {
  static final String LINEAR = "linear-gaussian";
  static final String LINEAR_FILE = "linear-gaussian.csv";
  static final List<String> NAMES = List.of("phi", "state_var", "obs_var");
  static final Map<String, Double> START = Map.of("phi", 0.3, "state_var", 1.0, "obs_var", 2.0);
  static final Map<String, Double> TRUTH = Map.of("phi", 0.9, "state_var", 0.6, "obs_var", 1.0);

  private Fits() {}

  static Outcome linear(String method, Map<String, ?> settings, Series series) {
    return Fixtures.task(LINEAR, TRUTH, method, settings, series).run(series, StreamKey.of(1));
  }

  static Outcome exact(
      String model, Map<String, ?> options, Map<String, ?> settings, Series series) {
    return Fixtures.builder(model, "exact-mle")
        .modelOptions(options)
        .settings(settings)
        .length(series.length())
        .build()
        .run(series, StreamKey.of(1));
  }

  /** Spells at 0, 9 and 20. Two states fit best at 4.5 and 20, and worse at 0 and 14.5. */
  static StoredSeries threeLevels(int length) {
    double[] y = new double[length];
    StreamKey.of(1).stream().normals(y, length);
    Arrays.setAll(y, t -> y[t] + List.of(0, 9, 20).get(t / 30 % 3));
    return StoredSeries.of(y);
  }

  /** Runs with {@code initial: fixed}, under which the closed-form M-step leaves nothing out. */
  static Task fixedStart(String model, String method, Map<String, ?> settings, Series series) {
    return Fixtures.builder(model, method)
        .modelOptions(Map.of("initial", "fixed"))
        .settings(settings)
        .length(series.length())
        .build();
  }

  /** Asserts that an estimate is within so many standard errors of a reference maximiser. */
  static void assertNear(Outcome outcome, String estimator, String file, double errors) {
    for (String name : NAMES) {
      assertThat(outcome.last(name, estimator).value())
          .as(name)
          .isCloseTo(
              Fixtures.exact(file, "mle", name), within(errors * Fixtures.exact(file, "se", name)));
    }
  }

  /** The same for the maximiser that {@code exact-mle} found. */
  static void assertNear(Outcome outcome, String estimator, Outcome exact, double errors) {
    for (Estimate best : exact.estimates()) {
      if (!best.quantity().equals(Estimate.LOGLIK)) {
        assertThat(outcome.last(best.quantity(), estimator).value())
            .as(best.quantity())
            .isCloseTo(best.value(), within(errors * best.stdError()));
      }
    }
  }

  /** The M-step from {@link #START} by dense conditioning, each step's terms with a weight. */
  static double[] denseStep(IntToDoubleFunction weight, double... y) {
    DenseGaussian law = new DenseGaussian(0.3, 1, 2, 1 / (1 - 0.09), y);
    double[] s = new double[6];
    for (int t = 1; t <= y.length; t++) {
      double seen = Double.isNaN(y[t - 1]) ? 0 : 1;
      double residual = seen == 0 ? 0 : y[t - 1] * (y[t - 1] - 2 * law.mean(t)) + law.product(t, t);
      double[] terms = {
        law.product(t - 1, t - 1), law.product(t - 1, t), law.product(t, t), residual, 1, seen
      };
      Kernels.addScaled(weight.applyAsDouble(t), terms, s, s.length);
    }
    return new double[] {s[1] / s[0], (s[2] - s[1] * s[1] / s[0]) / s[4], s[3] / s[5]};
  }

  static double[] values(Outcome outcome) {
    return NAMES.stream().mapToDouble(outcome::value).toArray();
  }
}
