package io.smclab.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.method.Catalog;
import io.smclab.method.ModelSetup;
import io.smclab.model.Model;
import io.smclab.model.Parameter;
import io.smclab.model.Step;
import io.smclab.model.simple.NamedModel;
import io.smclab.model.simple.VectorModel;
import io.smclab.numerics.Kernels;
import io.smclab.random.StreamKey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ModelCheckTest {
  private static List<Finding> check(Model model, Map<String, ?> options) {
    return ModelCheck.run(ModelSetup.of(model, options, Map.of()), StreamKey.of(1));
  }

  private static List<Finding> with(Finding.Verdict verdict, List<Finding> findings) {
    return findings.stream().filter(finding -> finding.verdict() == verdict).toList();
  }

  static Stream<String> builtIns() {
    return catalog().models().stream().map(Model::name);
  }

  private static Catalog catalog() {
    return Catalog.load(ModelCheckTest.class.getClassLoader());
  }

  @ParameterizedTest
  @MethodSource("builtIns")
  @Tag("slow")
  void everyBuiltInModelIsSound(String name) {
    List<Finding> findings = check(catalog().model(name), Map.of());
    assertThat(with(Finding.Verdict.FAILED, findings)).isEmpty();
    assertThat(with(Finding.Verdict.PASSED, findings))
        .extracting(Finding::part)
        .contains("simulation");
  }

  @ParameterizedTest
  @CsvSource({
    "linear-gaussian, fixed",
    "linear-gaussian, diffuse",
    "stochastic-volatility, diffuse"
  })
  void noPartOfAnAutoregressionIsSkippedUnderAnyInitialLaw(String name, String initial) {
    assertThat(check(catalog().model(name), Map.of("initial", initial)))
        .hasSize(10)
        .allMatch(finding -> finding.verdict() == Finding.Verdict.PASSED);
  }

  @Test
  void aSoundSimpleModelPassesAllThatItHas() {
    List<Finding> findings = check(new FlawedModel(FlawedModel.Flaw.NONE), Map.of());
    assertThat(with(Finding.Verdict.FAILED, findings)).isEmpty();
    assertThat(with(Finding.Verdict.SKIPPED, findings))
        .extracting(Finding::part)
        .containsExactly("Gaussian transition", "exact filter");
  }

  @ParameterizedTest
  @CsvSource({
    "VARIANCE_FOR_SD, transition density, sampleTransition and logTransition disagree",
    "SLIGHTLY_WIDE_SAMPLER, transition density, sampleTransition and logTransition disagree",
    "NO_FACTORIAL, observation density, sampleObservation and logObservation disagree",
    "WRONG_INITIAL_VARIANCE, initial density, sampleInitial and logInitial disagree",
    "LOW_BOUND, transition bound, above logTransitionBound",
    "RATE_FROM_STEP_COUNT, M-step, maximize gives rate",
    "M_STEP_IGNORES_HELD, M-step, maximize changes rate while it is held",
    "STALE_PHI, M-step, maximize gives state_var",
    "SCORE_SIGN, score, the score of rate",
    "SCORE_WITHOUT_INITIAL_LAW, score, the score of state_var",
    "UNWEIGHTED_PROPOSAL, proposal, not log f - log q",
    "HIDDEN_STATE, simulation, the same stream gave two different series",
    "THROWS, transition bound, no bound today"
  })
  @Tag("slow")
  void aMistakeIsPinnedOnItsPart(FlawedModel.Flaw flaw, String part, String message) {
    List<Finding> failed = with(Finding.Verdict.FAILED, check(new FlawedModel(flaw), Map.of()));
    assertThat(failed)
        .anySatisfy(
            finding -> {
              assertThat(finding.part()).isEqualTo(part);
              assertThat(finding.detail()).contains(message);
            });
    // The score is the derivative of the initial density too.
    assertThat(failed).hasSize(flaw == FlawedModel.Flaw.WRONG_INITIAL_VARIANCE ? 2 : 1);
  }

  /** Two correlated components, observed in sum and censored at zero. */
  private static class Censored extends NamedModel implements VectorModel {
    Censored() {
      super("censored", "", Parameter.positive("sd", ""));
    }

    @Override
    public int stateSize() {
      return 2;
    }

    @Override
    public void drawInitial(Step step, double[] state) {
      Arrays.fill(state, 0.1 * step.random().normal());
    }

    @Override
    public void drawTransition(Step step, double[] previous, double[] state) {
      state[0] = 0.5 * previous[1] + 0.2 * step.random().normal();
      state[1] = state[0] + 0.2 * step.random().normal();
    }

    @Override
    public void sampleObservation(Step step, double[] state, double[] observation) {
      observation[0] =
          Math.max(0, state[0] + state[1] + step.parameter(0) * step.random().normal());
    }

    @Override
    public double logObservation(Step step, double[] state) {
      double sd = step.parameter(0);
      double mean = state[0] + state[1];
      return step.y() > 0
          ? Kernels.logNormalDensity(step.y(), mean, sd * sd)
          : Kernels.log(NormalDistribution.of(mean, sd).cumulativeProbability(0));
    }
  }

  @Test
  void aCensoredObservationOfAVectorStateIsChecked() {
    assertThat(with(Finding.Verdict.PASSED, check(new Censored(), Map.of())))
        .extracting(Finding::part)
        .containsExactly("simulation", "observation density");
  }

  @Test
  void aMissingConstantIsToldFromAWrongShape() {
    Model unnormalised =
        new Censored() {
          @Override
          public double logObservation(Step step, double[] state) {
            return super.logObservation(step, state) + Kernels.log(2.5);
          }
        };
    assertThat(with(Finding.Verdict.FAILED, check(unnormalised, Map.of())))
        .singleElement()
        .satisfies(finding -> assertThat(finding.detail()).contains("to integrate to 2.5"));
  }
}
