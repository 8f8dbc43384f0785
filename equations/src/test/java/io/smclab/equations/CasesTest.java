package io.smclab.equations;

import static io.smclab.equations.Fixtures.assertLikelihood;
import static io.smclab.equations.Fixtures.caseModel;
import static io.smclab.equations.Fixtures.data;
import static io.smclab.equations.Fixtures.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.check.Finding;
import io.smclab.check.ModelCheck;
import io.smclab.method.ModelSetup;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Six models from outside the papers, against likelihoods that were computed apart from smclab. */
class CasesTest {
  @ParameterizedTest
  @FieldSource("io.smclab.equations.Fixtures#CASES")
  @Tag("slow")
  void passesTheModelCheck(String name) {
    List<Finding> findings = ModelCheck.run(setup(caseModel(name), Map.of()), StreamKey.of(1));
    assertThat(findings).noneMatch(finding -> finding.verdict() == Finding.Verdict.FAILED);
    assertThat(findings.subList(0, 2)).allMatch(f -> f.verdict() == Finding.Verdict.PASSED);
  }

  @Test
  void regimesMatchTheEnumerationOfEveryPath() {
    double[] rates = {1, 4, 12};
    double[][] moves = {{0.8, 0.2, 0}, {0.1, 0.6, 0.3}, {0.25, 0.25, 0.5}};
    double[] y = {3, 0, Double.NaN, 11, 14, 2, 5};
    double[] start = {1, 0, 0};
    for (int k = 0; k < 500; k++) {
      double[] old = start.clone();
      Arrays.setAll(start, j -> old[0] * moves[0][j] + old[1] * moves[1][j] + old[2] * moves[2][j]);
    }
    double sum = 0;
    for (int path = 0; path < Math.pow(3, y.length + 1); path++) {
      double chance = start[path % 3];
      for (int t = 0, rest = path; t < y.length; t++, rest /= 3) {
        int state = rest / 3 % 3;
        chance *= moves[rest % 3][state];
        chance *=
            Double.isNaN(y[t]) ? 1 : PoissonDistribution.of(rates[state]).probability((int) y[t]);
      }
      sum += chance;
    }
    ModelSetup setup =
        setup(
            caseModel("regimes"),
            Map.of(
                "rates", List.of(1, 4, 12),
                "moves",
                    Arrays.stream(moves).map(row -> Arrays.stream(row).boxed().toList()).toList()));
    assertLikelihood(setup, StoredSeries.of(y), 500, 60, Math.log(sum));
  }

  @Test
  void countsMatchQuadrature() {
    ModelSetup setup = setup(caseModel("counts"), Map.of("phi", 0.8, "state_var", 0.2, "rate", 5));
    double[] y = setup.simulate(12, StreamKey.of(3)).stored().column(0);
    double[] x = new double[161];
    double h = 0.1;
    Arrays.setAll(x, i -> h * (i - 80));
    double[] mass = Arrays.stream(x).map(v -> h * Math.exp(Fixtures.logNormal(v, 0, 1))).toArray();
    for (double count : y) {
      double[] next = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        for (int i = 0; i < x.length; i++) {
          next[j] += mass[i] * h * Math.exp(Fixtures.logNormal(x[j], 0.8 * x[i], 0.2));
        }
        next[j] *= PoissonDistribution.of(5 * Math.exp(x[j])).probability((int) count);
      }
      mass = next;
    }
    assertLikelihood(setup, StoredSeries.of(y), 500, 60, Math.log(Arrays.stream(mass).sum()));
  }

  @Test
  @Tag("slow")
  void rickerMatchesQuadrature() throws IOException {
    Map<String, ?> at = Map.of("r", Math.exp(3.8), "sigma", 0.3, "phi", 10);
    assertLikelihood(
        setup(caseModel("ricker"), at), data("../cases/ricker.csv"), 10_000, 60, -139.05028);
  }

  @Test
  @Tag("slow")
  void trendMatchesTheKalmanFilter() throws IOException {
    Map<String, ?> at = Map.of("obs_var", 15000, "level_var", 1500, "slope_var", 10);
    assertLikelihood(setup(caseModel("trend"), at), data("nile.csv"), 5000, 60, -640.781661);
    at = Map.of("obs_var", 14944.25, "level_var", 1536.91, "slope_var", 0);
    assertLikelihood(setup(caseModel("trend"), at), data("nile.csv"), 5000, 60, -638.983337);
  }

  @Test
  @Tag("slow")
  void leverageMatchesQuadrature() throws IOException {
    Map<String, ?> at = Map.of("mu", -0.8518, "phi", 0.9347, "sigma", 0.3883, "rho", -0.7171);
    assertLikelihood(
        setup(caseModel("leverage"), at), data("../cases/leverage.csv"), 5000, 50, -1041.974151);
  }

  // The reference is itself an estimate, with a standard error of 0.02.
  @Test
  @Tag("slow")
  void measlesMatchesAnotherFilter() throws IOException {
    StoredSeries cases = data("../cases/measles.csv");
    ModelSetup setup =
        setup(caseModel("measles"), Map.of("beta", 3.6292511, "rho", 0.0556942, "eta", 0.6125641));
    double[] ratios = new double[30];
    Arrays.setAll(
        ratios, run -> Math.exp(Fixtures.logLikelihood(setup, cases, 3000, run) + 104.35));
    assertThat(Fixtures.tolerance(ratios)).isLessThan(0.3);
    assertThat(Fixtures.mean(ratios))
        .isCloseTo(1, within(Math.hypot(Fixtures.tolerance(ratios), 3.9 * 0.02)));
  }
}
