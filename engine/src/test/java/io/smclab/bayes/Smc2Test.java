package io.smclab.bayes;

import static io.smclab.bayes.Posteriors.LEVEL;
import static io.smclab.method.Estimate.POSTERIOR_MEAN;
import static io.smclab.method.Estimate.POSTERIOR_SD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.method.Method;
import io.smclab.method.Outcome;
import io.smclab.method.Task;
import io.smclab.model.NumericalFailure;
import io.smclab.model.Parameter;
import io.smclab.random.StreamKey;
import io.smclab.series.StoredSeries;
import io.smclab.settings.SettingException;
import io.smclab.testing.Fixtures;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class Smc2Test {
  @Test
  @Tag("slow")
  void itMatchesTheExactPosteriorAndEvidenceAt200Observations() {
    Task task = Posteriors.level(200, "smc2", Map.of("theta_particles", 200, "particles", 200));
    List<Outcome> runs = Posteriors.replicate(task, LEVEL.head(200), 16);
    Posteriors.assertPublishedMoments(runs, 200);
    Posteriors.assertEvidence(runs, Posteriors.published(200, "log_evidence"));
  }

  @Test
  void itMatchesTheExactEvidenceOfOneObservation() {
    Task task = Posteriors.level(1, "smc2", Map.of("theta_particles", 2000, "particles", 50));
    List<Outcome> runs = Posteriors.replicate(task, LEVEL.head(1), 30);
    Posteriors.assertPublishedMoments(runs, 1);
    Posteriors.assertEvidence(runs, Posteriors.published(1, "log_evidence"));
  }

  @Test
  @Tag("slow")
  void theKalmanBaselineMatchesInEverySummaryWhetherOrNotItMovesInBlocks() {
    for (List<?> blocks : List.of(List.of(), List.of(List.of("obs_precision")))) {
      Task task =
          Posteriors.level(
              200, "smc2", Map.of("filter", "exact", "theta_particles", 2000, "blocks", blocks));
      assertThat(Posteriors.assertExact(task, LEVEL.head(200), 16))
          .allMatch(run -> run.warnings().isEmpty());
    }
  }

  @Test
  @Tag("slow")
  void aGrowingFilterKeepsThePosteriorAndTheEvidence() {
    Task task =
        Posteriors.level(
            40,
            "smc2",
            Map.of(
                "theta_particles",
                1000,
                "filter",
                "guided",
                "particles",
                10,
                "max_particles",
                30,
                "min_acceptance",
                0.9));
    assertThat(Posteriors.assertExact(task, LEVEL.head(40), 16))
        .allMatch(run -> run.value("particles") == 30);
  }

  @Test
  @Tag("slow")
  void anObservationThatThePriorDidNotExpectComesInByStages() {
    double[] y = LEVEL.head(30).column(0);
    y[20] += 60;
    y[5] = Double.NaN;
    StoredSeries series = StoredSeries.of(y);
    Task task =
        Fixtures.builder("local-level", "smc2")
            .modelOptions(Map.of("initial", "diffuse"))
            .parameters(Map.of("state_precision", 1))
            .settings(Map.of("filter", "exact", "estimate", "obs_precision", "moves", 5))
            .length(y.length)
            .build();
    Posteriors.assertExact(task, series, 16);
  }

  @Test
  void aParticleOfZeroLikelihoodOnlyLosesItsWeight() {
    StoredSeries series = StoredSeries.of(0.5, 3, 1);
    List<Outcome> runs =
        Posteriors.replicate(new UniformNoise().task(new Smc2(), Map.of(), series), series, 30);
    double integral = (1.0 / 9 - 1.0 / 16) / 2;
    Posteriors.assertEvidence(runs, Math.log(integral / 4));
    Posteriors.assertEstimate(runs, "top", POSTERIOR_MEAN, (1.0 / 3 - 1.0 / 4) / integral);
    assertThat(runs).allMatch(run -> run.warnings().isEmpty());
  }

  @Test
  void whenEveryLikelihoodIsZeroTheRunFailsAndNamesTheStep() {
    StoredSeries series = StoredSeries.of(0.5, 1, 5, 1);
    Map<Method, Map<String, ?>> methods =
        Map.of(
            new Smc2(),
            Map.of(),
            new FixedWindowSmc2(),
            Map.of("window_length", 2),
            new Pmmh(),
            Map.of());
    methods.forEach(
        (method, settings) ->
            assertThatThrownBy(
                    () ->
                        new UniformNoise()
                            .task(method, settings, series)
                            .run(series, StreamKey.of(1)))
                .isInstanceOf(NumericalFailure.class)
                .hasMessageContainingAll("likelihood is zero", "at step 3 (y = "));
  }

  @Test
  @Tag("slow")
  void aPriorWhoseDrawsUnderflowStillGivesTheEvidence() {
    Map<String, ?> vague = Map.of("gamma", Map.of("shape", 0.001, "rate", 0.001));
    Task task =
        Fixtures.task(
            "local-level",
            Map.of("state_precision", 1),
            "smc2",
            Map.of(
                "filter",
                "exact",
                "theta_particles",
                4000,
                "estimate",
                "obs_precision",
                "priors",
                Map.of("obs_precision", vague)),
            LEVEL.head(60));
    Posteriors.assertEvidence(
        Posteriors.replicate(task, LEVEL.head(60), 16),
        Posteriors.exact(task, LEVEL.head(60)).of(60, "log_evidence", "plain"));
  }

  @Test
  @Tag("slow")
  void movesKeepThePriorOfParametersThatTheDataIgnore() {
    UniformNoise model =
        new UniformNoise(
            Parameter.stochasticMatrix("rows", 3, ""),
            Parameter.real("shifts", "").vector(2),
            Parameter.positive("size", ""));
    Map<String, ?> normal = Map.of("normal", Map.of("mean", 1, "sd", 2));
    Map<String, ?> priors =
        Map.of(
            "top",
            Map.of("exponential", Map.of("rate", 1)),
            "rows",
            Map.of("dirichlet", Map.of("concentration", 2)),
            "shifts",
            normal,
            "size",
            normal);
    StoredSeries series = StoredSeries.of(0.1, 0.3, 0.2);
    Task task =
        model.task(
            new Smc2(), Map.of("priors", priors, "theta_ess_threshold", 1, "moves", 5), series);
    List<Outcome> runs = Posteriors.replicate(task, series, 16);
    Posteriors.assertEstimate(runs, "rows[2,3]", POSTERIOR_SD, Math.sqrt(2.0 * 4 / (36 * 7)));
    Posteriors.assertEstimate(runs, "shifts[2]", POSTERIOR_SD, 2);
    Posteriors.assertEstimate(
        runs,
        "size",
        POSTERIOR_MEAN,
        TruncatedNormalDistribution.of(1, 2, 0, Double.POSITIVE_INFINITY).getMean());
  }

  @Test
  void aFilterTooSmallToMoveIsReported() {
    Task task = Posteriors.level(150, "smc2", Map.of("theta_particles", 50, "particles", 3));
    assertThat(task.run(LEVEL.head(150), StreamKey.of(1)).warnings())
        .anyMatch(warning -> warning.contains("too few distinct"));
  }

  @Test
  void aSettingThatCannotWorkIsRefusedWhilePlanning() {
    Map<Map<String, ?>, String> mistakes =
        Map.of(
            Map.of("start", Map.of("obs_precision", 1)), "starts from the priors",
            Map.of("priors", Map.of("obs_precison", Map.of("exponential", Map.of("rate", 1)))),
                "did you mean 'obs_precision'",
            Map.of(
                    "priors",
                    Map.of("obs_precision", Map.of("uniform", Map.of("lower", -2, "upper", -1)))),
                "next to no mass",
            Map.of(
                    "priors",
                    Map.of("obs_precision", Map.of("dirichlet", Map.of("concentration", 1)))),
                "rows of probabilities",
            Map.of("blocks", List.of(List.of("obs_precision"), List.of("obs_precision"))),
                "listed twice",
            Map.of("blocks", List.of("obs_precision")), "lists of parameter names",
            Map.of("max_particles", 10), "at least particles",
            Map.of("min_acceptance", 0.5), "no effect without max_particles",
            Map.of("bandwidth", 0.05), "no effect without 'bridge: kde'",
            Map.of("bridge", "segmented", "filter", "exact"), "joins particle filters");
    mistakes.forEach(
        (settings, message) ->
            assertThatThrownBy(() -> Posteriors.level(10, "smc2-fw", settings))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message));
    assertThatThrownBy(() -> new UniformNoise().task(new Smc2(), Map.of("priors", Map.of()), LEVEL))
        .hasMessageContaining("has no default prior for top");
    assertThatThrownBy(
            () ->
                Fixtures.task(
                    "levy-volatility", Map.of(), "smc2-fw", Map.of("bridge", "segmented"), LEVEL))
        .hasMessageContaining("needs a transition density");
  }
}
