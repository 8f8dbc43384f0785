package io.smclab.equations;

import static io.smclab.equations.Fixtures.caseModel;
import static io.smclab.equations.Fixtures.caseText;
import static io.smclab.equations.Fixtures.logLikelihood;
import static io.smclab.equations.Fixtures.model;
import static io.smclab.equations.Fixtures.setup;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.ModelSetup;
import io.smclab.model.ParticleParameters;
import io.smclab.model.SimulatedSeries;
import io.smclab.random.StreamKey;
import io.smclab.series.Observation;
import io.smclab.series.StoredSeries;
import io.smclab.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
  private static final String NOISE = "observed y\ny[t] ~ normal(0, sd = 1)\n";

  /** The values of one state at steps 1, 2 and so on. */
  private static double[] path(String text, String state, int steps) {
    EquationModel model = model(text);
    SimulatedSeries series = setup(model, Map.of()).simulate(steps, StreamKey.of(1));
    SimulatedSeries.Pass pass = series.open();
    double[] path = new double[steps];
    for (Observation row = series.newObservation(); pass.next(row); ) {
      path[(int) row.time() - 1] = pass.state()[model.stateNames().indexOf(state)];
    }
    return path;
  }

  /** X is 2, in turn as a constant, as a shared value and as a value of each particle. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          -X^2; -4
          X^3^X; 512
          X^-1; 0.5
          (-X)^3; -8
          1 + X * 3 - 8 / X / X; 5
          10 - X - 3; 5
          .5e1 * X + 1.; 11
          X > 1 and not X >= 3 or 0; 1
          (X < 2) + (X <= 2) + (X == 2) + (X != 2); 2
          if X > 3 then 1 else if X > 1 then 2 else 3; 2
          if X > 5 and w[X + 4] > 0 then 1 else w[X]; 20
          sum(i * j * X for i in 1..3, j in 1..i); 50
          sum(X for i in 2..1); 0
          log(exp(1000 * X)); 2000
          exp(X); 7.38905609893065
          log1p(X) + expm1(X); 7.48766838759876
          sqrt(8 * X) + abs(-X); 6
          min(X, 3, 1) + max(X, 7); 8
          round(X + 0.5) + round(X + 1.5) + floor(-X / 4); 5
          mod(-X, 7); 5
          sin(pi / X) + cos(pi * X) + tan(pi / 2 / X); 3
          atan2(X, 0) / pi; 0.5
          tanh(X); 0.9640275800758169
          logit(1 / X) + expit(X - 2); 0.5
          lgamma(X + 3); 3.1780538303479458
          floor((X + 47) / 49); 1
          (0.1 * (X + 1 - 3)) == 0; 1
          """)
  void anExpressionHasItsUsualValue(String expression, double expected) {
    String rest = "\nconstant w[3] = [10, 20, 30]\nparameter a = 2\nx[t] ~ uniform(2, 2)\n" + NOISE;
    for (String x : List.of("2", "a", "x[t]")) {
      assertThat(path("z[t] = " + expression.replace("X", x) + rest, "z", 1)[0])
          .isCloseTo(expected, within(1e-12));
    }
  }

  @Test
  void lagsReachBackToTheStarts() {
    assertThat(path(NOISE + "f[-1] = 1\nf[0] = f[-1] - 1\nf[t] = f[t-1] + f[t-2]", "f", 6))
        .containsExactly(1, 1, 2, 3, 5, 8);
    assertThat(path(NOISE + "f[1] = 5\nf[0] = 1\nf[t] = f[t-1] + f[t-2]", "f", 3))
        .containsExactly(5, 6, 11);
    assertThat(path(NOISE + "x[0] = 3\nx[t] = v[t-1] + 1\nv[t] = 2 * x[t] + t", "x", 2))
        .containsExactly(7, 16);
    String seasons =
        "s[i, 0] = i for i in 1..3\ns[1, t] = s[3, t-1]\ns[i, t] = s[i-1, t-1] for i in 2..3";
    assertThat(path(NOISE + seasons, "s[1]", 4)).containsExactly(3, 2, 1, 3);
    assertThat(path(NOISE + seasons + "\nz[t] = s[1 + mod(t, 3), t-1]", "z", 2))
        .containsExactly(2, 2);
  }

  @Test
  void withSubstepsAStateLagsBySubstepsAndARowByRows() {
    String text =
        NOISE
            + """
            substeps 4
            k[0] = 0
            k[t] = k[t-1] + 1
            h[t] = total(k[t]) + total(dt)
            gain[t] = k[t] - k[t-1] + 0 * h[t]
            all[0] = 0
            all[t] = all[t-1] + h[t]
            """;
    assertThat(path(text, "k", 2)).containsExactly(4, 8);
    assertThat(path(text, "h", 2)).containsExactly(11, 27);
    assertThat(path(text, "gain", 2)).containsExactly(4, 4);
    assertThat(path(text, "all", 2)).containsExactly(11, 38);
  }

  @Test
  void withSubstepsAStartAtTimeOneIsWhatTheFirstRowObserves() {
    String text = "substeps 3\nobserved y\nk[1] = 2\nk[t] = k[t-1] + 1\ny[t] = total(k[t])";
    assertThat(setup(model(text), Map.of()).simulate(2, StreamKey.of(1)).stored().column(0))
        .containsExactly(2, 12);
  }

  @Test
  void declarationsReachTheEngine() {
    EquationModel model =
        EquationModel.read(
            """
            ## The first comment.
            # The second.
            constant N = 2          # how many
            constant n = N + 1
            constant w[N] = 1
            parameter φ in [0, 1) = 0.25 ~ beta(2, 3)   # persistence
            parameter σ[N] > 0 = 0.5 ~ inverse_gamma(shape = 2.5, mean = 2)
            parameter df > 2, cap <= n
            parameter moves[2, 2] probabilities = [[1, 0], [0.5, 0.5]] ~ dirichlet(1)
            observed y[N]
            input u, v
            life = 1 / (1 - φ)
            scaled[i] = σ[i] * w[i] * n for i in 1..N
            y[i, t] ~ student_t(u[t], scale = σ[i], df = df) for i in 1..N
            """,
            "some/folder/two.ssm");
    assertThat(model.name()).isEqualTo("two");
    assertThat(model.description()).isEqualTo("The first comment.");
    assertThat(model.options()).extracting(Setting::name).containsExactly("N", "n", "w");
    assertThat(model.options().get(0).help()).isEqualTo("how many");
    assertThat(model.parameters().named("φ").help()).isEqualTo("persistence");
    assertThat(model.parameters().list())
        .extracting(parameter -> parameter.domain().range().toString())
        .startsWith("in [0, 1)", "above 0", "above 2");
    assertThat(model.defaultPriors().get("σ"))
        .hasToString("{inverse-gamma: {scale: 3.0, shape: 2.5}}");
    assertThat(model.inputColumns()).containsExactly("u", "v");
    assertThat(model.observedColumns()).containsExactly("y[1]", "y[2]");
    List<String> warnings = new ArrayList<>();
    model.inspector(warnings::add);
    assertThat(warnings)
        .hasSize(3)
        .first()
        .asString()
        .contains("no equation reads the parameter φ");

    ModelSetup three = ModelSetup.of(model, Map.of("N", 3, "w", List.of(1, 2, 3)), Map.of());
    assertThat(three.model().observationWidth()).isEqualTo(3);
    assertThat(three.model().parameters().named("cap").domain().range().upper()).isEqualTo(4);
    assertThat(three.model().assess(three.parameters(), null))
        .isEqualTo(Map.of("life", 1 / 0.75, "scaled[1]", 2.0, "scaled[2]", 4.0, "scaled[3]", 6.0));
    assertThat(((EquationModel) three.model()).fingerprint()).isEqualTo(model.fingerprint());
  }

  @Test
  void theStatesAndTheParametersOfTheStartAreNamed() {
    EquationModel measles = caseModel("measles");
    assertThat(measles.stateNames())
        .containsExactly("I", "S", "infected", "recovered", "total(recovered)");
    assertThat(measles.stateSuffix(1)).isEqualTo("[S]");
    assertThat(((ParticleParameters) measles).initialParameters()).containsExactly("eta");
    assertThat(((ParticleParameters) caseModel("regimes")).initialParameters()).isEmpty();
    assertThat(caseModel("leverage").stateNames()).containsExactly("vol", "x", "y");
  }

  @Test
  void anUntidyFileIsTheSameModel() {
    String tidy = caseText("leverage");
    String untidy =
        "\uFEFF"
            + tidy.replace("\n", " \r\n\r\n")
                .replace(" ~ ", "\t∼\u00A0")
                .replace("-", "−")
                .replace(" * ", " × ")
                .replace("0.9", "9e−1")
                .replace("normal(0, sd = vol[t])", "normal(sd = (vol[t]), # swapped\n mean = 0.0)")
                .strip();
    EquationModel model = EquationModel.read(untidy, "other.ssm");
    StoredSeries series = StoredSeries.of(0.3, Double.NaN, -1, 0, 2);
    assertThat(model.text()).isEqualTo(untidy);
    assertThat(model.fingerprint()).isEqualTo(model(tidy).fingerprint());
    assertThat(logLikelihood(setup(model, Map.of("mu", 0)), series, 50, 1))
        .isEqualTo(logLikelihood(setup(model(tidy), Map.of("mu", 0)), series, 50, 1));
  }

  @Test
  void anyChangeOfMeaningChangesTheFingerprint() {
    String text = caseText("measles") + "a[i] = sum(i - j for j in 1..2) for i in 1..2\n";
    List<String> prints = new ArrayList<>();
    for (String change :
        List.of(
            "k|k",
            "> 0 = 5|>= 0 = 5",
            "= 5 |= 6 ",
            "= 5 |= 5 ~ gamma(1, rate = 1)",
            "= 5 |= 5 ~ gamma(1, scale = 1)",
            "38000|38001",
            "substeps 7|substeps 8",
            "I[0] = 1|I[0] = 2",
            "] - infected|] + infected",
            "round|floor",
            "cases|reports",
            "i - j|j - i",
            "j in 1..2|j in 1..3",
            "in (0, 1) = 0.2|in (0, 1] = 0.2")) {
      String[] sides = change.split("\\|", -1);
      prints.add(model(text.replace(sides[0], sides[1])).fingerprint());
    }
    assertThat(prints).doesNotHaveDuplicates();
    assertThat(model(text.replace("i - j for j", "i - m for m")).fingerprint())
        .isEqualTo(prints.get(0));
    assertThat(model("parameter a, b\n" + NOISE).fingerprint())
        .isNotEqualTo(model("parameter b, a\n" + NOISE).fingerprint());
  }

  /** Result folders hold these, so they never change. */
  @Test
  void fingerprintsAreFrozen() {
    assertThat(Fixtures.CASES.stream().map(name -> caseModel(name).fingerprint().substring(0, 16)))
        .containsExactly(
            "a069ea9be3cdab68",
            "31aebf7ec9e74f2d",
            "0eea137ebcaf0397",
            "6c2e605dcc096da5",
            "628492f05e3a3b69",
            "9388cb233d221ede");
  }

  /** A record of what the compiler gives, and no reference: to change it, raise the revision. */
  @Test
  void bitsChangeOnlyWithTheRevision() {
    List<String> found = new ArrayList<>();
    for (String name : List.of("counts", "leverage", "ricker", "trend")) {
      EquationModel model = caseModel(name);
      double value =
          logLikelihood(model, model.parameters().typical(), StoredSeries.of(3, 0, 1, 2), 50, 1);
      found.add(model.revision() + " " + Double.toHexString(value));
    }
    assertThat(found)
        .containsExactly(
            "1 -0x1.cb191119d0d32p2",
            "1 -0x1.38cd4eb2af2d1p3",
            "1 -0x1.a2311a821236ap3",
            "1 -0x1.6c4e16a35fc1fp20");
  }
}
