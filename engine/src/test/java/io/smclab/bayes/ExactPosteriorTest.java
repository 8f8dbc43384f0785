package io.smclab.bayes;

import static io.smclab.method.Estimate.POSTERIOR_MEAN;
import static io.smclab.method.Estimate.POSTERIOR_SD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.smclab.method.Outcome;
import io.smclab.method.Reference;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.series.StoredSeries;
import io.smclab.testing.Fixtures;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.Test;

class ExactPosteriorTest {
  @Test
  void theLatticeGivesTheIndependentAnswersAtEveryStep() {
    Task task = Posteriors.level(10_000, "smc2", Map.of());
    Reference exact =
        task.method()
            .exactAnswer(task)
            .orElseThrow()
            .compute(
                Posteriors.LEVEL, Schedule.of(List.of(1L, 200L, 2000L), 10_000), new Outcome());
    for (int step : new int[] {1, 200, 2000, 10_000}) {
      for (String name : WindowAccuracy.NAMES) {
        assertThat(exact.of(step, name, POSTERIOR_MEAN))
            .isCloseTo(Posteriors.published(step, "mean", name), within(1e-4));
        assertThat(exact.of(step, name, POSTERIOR_SD))
            .isCloseTo(Posteriors.published(step, "sd", name), within(1e-4));
      }
      assertThat(exact.of(step, "log_evidence", "plain"))
          .isCloseTo(Posteriors.published(step, "log_evidence"), within(2e-4));
    }
  }

  @Test
  void withNothingObservedItIsThePriorCutToTheDomain() {
    Map<String, ?> priors =
        Map.of(
            "phi", Map.of("normal", Map.of("mean", 0.8, "sd", 0.5)),
            "obs_var", Map.of("gamma", Map.of("shape", 3, "rate", 2)));
    StoredSeries series = Posteriors.missing(2);
    Task task =
        Fixtures.task(
            "linear-gaussian",
            Map.of("state_var", 1),
            "smc2",
            Map.of("priors", priors, "estimate", List.of("phi", "obs_var")),
            series);
    Reference exact = Posteriors.exact(task, series);
    TruncatedNormalDistribution phi = TruncatedNormalDistribution.of(0.8, 0.5, -1, 1);
    assertThat(exact.of(2, "log_evidence", "plain")).isCloseTo(0, within(1e-5));
    assertThat(exact.of(2, "phi", POSTERIOR_MEAN)).isCloseTo(phi.getMean(), within(1e-4));
    for (Summaries.Quantile quantile : Summaries.QUANTILES) {
      assertThat(phi.cumulativeProbability(exact.of(2, "phi", quantile.estimator())))
          .isCloseTo(quantile.level(), within(2e-4));
      assertThat(
              GammaDistribution.of(3, 0.5)
                  .cumulativeProbability(exact.of(2, "obs_var", quantile.estimator())))
          .isCloseTo(quantile.level(), within(2e-4));
    }
  }

  @Test
  void methodsShareAnAnswerOnlyUnderTheSamePriors() {
    Map<String, ?> priors = Map.of("obs_precision", Map.of("exponential", Map.of("rate", 2)));
    assertThat(key("smc2", Map.of()))
        .isEqualTo(key("smc2-fw", Map.of("particles", 7)))
        .isNotEqualTo(key("smc2", Map.of("priors", priors)))
        .isNotEqualTo(key("smc2", Map.of("default_priors", "scaled")))
        .isNotEqualTo(key("pmmh", Map.of()));
  }

  private static String key(String method, Map<String, ?> settings) {
    Task task = Posteriors.level(10, method, settings);
    return task.method().exactAnswer(task).orElseThrow().key();
  }
}
