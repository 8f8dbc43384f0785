package io.smclab.equations;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.model.NumericalFailure;
import io.smclab.model.SimulatedSeries;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whatever the text, it is refused with its place, or gives a model that runs or says why not. */
class FuzzTest {
  private static final Pattern BOUNDARY = Pattern.compile("\\b|(?<=\\W)");
  private static final Pattern REPORT =
      Pattern.compile("m\\.ssm:\\d+:\\d+: [^\n]+\n    [^\n]*\n\\s+\\^");
  private static final String[] WORDS =
      ("( ) [ ] , = ~ + - * / ^ .. < >= == # \n \r \t 0 1 2 -1 1e308 0.5 t t-1 t-2 dt pi i x y s u if then else and or not for in"
              + " sum total log exp normal poisson categorical bernoulli dirichlet stationary diffuse sd var parameter constant"
              + " observed input substeps probabilities − β \u0000 \uD835 \uFEFF")
          .split(" ", -1);
  private static final List<String> EXTRAS =
      List.of(
          """
          constant n = 2
          constant w[n] = [1, 2]
          parameter a[n, n] in (-0.4, 0.4) = 0.1 ~ uniform(-1, 1)
          input u ~ normal(0, sd = 1)
          observed y[n]
          m[i] = sum(a[i, j] for j in 1..n) for i in 1..n
          u[0] = 0
          y[i, 0] = 0 for i in 1..n
          x[i, 0] ~ stationary for i in 1..n
          e[t] ~ normal(0, sd = 1)
          x[i, t] = sum(a[i, j] * x[j, t-1] for j in 1..n) + e[t] + m[i] * e[t-1] for i in 1..n
          y[i, t] ~ normal(x[i, t] + w[i] * u[t-1] + y[i, t-1] / 2, var = 1) for i in 1..n
          """,
          """
          substeps 2
          observed y
          x[1] = 1
          s[1] = 1
          s[t] ~ categorical(if x[t-1] > 0 and t < 3 then [0.5, 0.5] else [1, 0])
          x[t] ~ normal(x[t-1] + s[t] * dt, sd = 1)
          h[t] = total(x[t] * dt)
          y[t] ~ normal(h[t], sd = 1)
          """,
          """
          observed y
          x[0] ~ diffuse
          x[t] ~ normal(x[t-1], sd = 1)
          z[t] = 2 * x[t]
          y[t] ~ normal(x[t], sd = 1)
          """);

  @Test
  void mutatedFilesNeverCrash() {
    fuzz(1, 1000);
  }

  @Test
  @Tag("slow")
  void manyMoreNeverCrash() {
    fuzz(2, 5000);
  }

  private static void fuzz(long seed, int count) {
    List<String> seeds = new ArrayList<>(EXTRAS);
    Fixtures.CASES.forEach(name -> seeds.add(Fixtures.caseText(name).replaceAll("#.*", "")));
    seeds.forEach(Fixtures::model);
    Random random = new Random(seed);
    int accepted = 0;
    for (int trial = 0; trial < count; trial++) {
      String text = mutate(seeds, random);
      try {
        run(Fixtures.model(text));
        accepted++;
      } catch (EquationException e) {
        assertThat(REPORT.matcher(e.getMessage()).lookingAt()).as("%s\n%s", text, e).isTrue();
      } catch (RuntimeException | StackOverflowError e) {
        throw new AssertionError(text, e);
      }
    }
    assertThat(accepted).isBetween(count / 50, count / 2);
  }

  private static String mutate(List<String> seeds, Random random) {
    boolean byLines = random.nextInt(4) == 0;
    List<String> parts = parts(seeds.get(random.nextInt(seeds.size())), byLines);
    for (int edits = 1 + random.nextInt(random.nextInt(8) == 0 ? 30 : 2); edits > 0; edits--) {
      List<String> donor =
          random.nextBoolean() ? parts : parts(seeds.get(random.nextInt(seeds.size())), byLines);
      String part =
          byLines || random.nextBoolean()
              ? donor.get(random.nextInt(donor.size()))
              : WORDS[random.nextInt(WORDS.length)];
      int at = random.nextInt(parts.size());
      switch (random.nextInt(4)) {
        case 0 -> parts.set(at, "");
        case 1 -> parts.add(at, part);
        default -> parts.set(at, part);
      }
    }
    return String.join(byLines ? "\n" : "", parts);
  }

  private static List<String> parts(String text, boolean byLines) {
    return new ArrayList<>(
        Arrays.asList(byLines ? text.split("\n", -1) : BOUNDARY.split(text, -1)));
  }

  private static void run(EquationModel model) {
    assertThat(model.fingerprint()).hasSize(64);
    double[] theta = model.parameters().typical();
    try {
      model.assess(theta, null);
      StoredSeries series = new SimulatedSeries(model, theta, 3, StreamKey.of(1)).stored();
      Fixtures.logLikelihood(model, theta, series, 3, 1);
    } catch (NumericalFailure | UnsupportedOperationException e) {
      assertThat(e.getMessage()).containsAnyOf("m.ssm:", "is not finite", "infinite density");
    }
  }
}
