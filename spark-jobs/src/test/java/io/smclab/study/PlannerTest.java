package io.smclab.study;

import static io.smclab.study.Studies.SMALL;
import static io.smclab.study.Studies.assertRefusal;
import static io.smclab.study.Studies.cell;
import static io.smclab.study.Studies.ids;
import static io.smclab.study.Studies.plan;
import static io.smclab.study.Studies.titles;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
  private static final String WITH_KALMAN =
      SMALL
          + """
              sweep: {particles: [5, 9]}
              record: [100]
            - {method: boem, label: kalman, smoother: exact, record: [200]}
          sweep: {parameters.phi: [0.5, 0.9]}
          reference: kalman
          """;

  @Test
  void sweepsAreCrossedWithTheLastAxisFastest() {
    assertThat(titles(plan(WITH_KALMAN)))
        .containsExactly(
            "a (parameters_phi=0.5, particles=5)", "a (parameters_phi=0.5, particles=9)",
            "a (parameters_phi=0.9, particles=5)", "a (parameters_phi=0.9, particles=9)",
            "kalman (parameters_phi=0.5)", "kalman (parameters_phi=0.9)");
  }

  @Test
  void columnsHoldEverySettingInItsDeclaredType() {
    Plan plan = plan(SMALL + "    sweep: {block_exponent: [2, 1.5], start.phi: [0.1]}\n");
    assertThat(plan.cells().get(0).columns())
        .containsEntry("block_exponent", 2.0)
        .containsEntry("particles", 50L)
        .containsEntry("smoother", "forward")
        .containsEntry("start_phi", 0.1)
        .containsEntry("parameters_obs_var", 1.0)
        .containsEntry("data_length", 1000L)
        .containsEntry("data_fixed", false);
    assertThat(plan.columns().stream().filter(Column::swept))
        .containsExactly(
            new Column("block_exponent", Column.Type.REAL, true),
            new Column("start_phi", Column.Type.REAL, true));
  }

  @Test
  void anAxisOverMapsShowsThePartsThatDiffer() {
    assertThat(
            titles(
                plan(
                    SMALL
                        + "    sweep: {start: [{phi: 0.1, obs_var: 1}, {phi: 0.2, obs_var: 1}]}\n")))
        .containsExactly("a (start_phi=0.1)", "a (start_phi=0.2)");
  }

  @Test
  void theStudysSweepCanReachEveryMethod() {
    assertThat(titles(plan(SMALL + "  - filter\nsweep: {methods.*.particles: [5, 9]}\n")))
        .containsExactly(
            "a (particles=5)", "a (particles=9)", "filter (particles=5)", "filter (particles=9)");
  }

  @Test
  void recordedStepsEndWithTheLast() {
    assertThat(cell(SMALL).steps()).hasSize(50).startsWith(20L, 40L).endsWith(1000L);
    assertThat(cell(SMALL, "record=[500, 10, 5000]").steps()).containsExactly(10L, 500L, 1000L);
    assertThat(cell(SMALL, "record=[]").steps()).containsExactly(1000L);
    assertThat(cell(SMALL, "record={every: 400}").steps()).containsExactly(400L, 800L, 1000L);
    assertThat(cell(SMALL, "record={log: 4}").steps()).containsExactly(1L, 10L, 100L, 1000L);
  }

  @Test
  void aLabelRefersToItsCellOnTheSameData() {
    List<Cell> cells = plan(WITH_KALMAN).cells();
    for (int c = 0; c < 4; c++) {
      assertThat(cells.get(c).reference())
          .isEqualTo(new CellReference.OtherCell("kalman", cells.get(4 + c / 2).id()));
    }
    assertThat(cells.get(4).reference()).isEqualTo(new CellReference.Truth());
    assertThat(cells.get(4).steps()).containsExactly(100L, 200L, 1000L);
    assertThat(cells.get(0).steps()).containsExactly(100L, 1000L);
  }

  @Test
  void aLabelWithSeveralCellsIsNoReference() {
    assertRefusal(WITH_KALMAN, "reference=a").contains("must name one cell for each data setting");
  }

  @Test
  void iterationsAreNotMatchedWithObservations() {
    assertRefusal(SMALL + "  - {method: em, iterations: 30, reference: a}\n")
        .contains("line 10: ", "its steps count observations and those of 'em' count iterations");
  }

  @Test
  void aBaselinePairsCellsOnTheirSharedAxes() {
    Plan plan =
        plan(
            WITH_KALMAN,
            "baseline=path",
            "methods.kalman={method: boem, label: path, smoother: path, sweep: {particles: [9, 5]}}",
            "reference=truth");
    assertThat(plan.cell(plan.cells().get(2).baseline().orElseThrow()).orElseThrow().title())
        .isEqualTo("path (parameters_phi=0.9, particles=5)");
  }

  @Test
  void referenceValuesAreNamedAsQuantitiesAre() {
    assertThat(cell(SMALL, "reference={phi: 0.5, m: [[1, 2]]}").reference())
        .isEqualTo(
            new CellReference.Values(
                new TreeMap<>(Map.of("phi", 0.5, "m[1,1]", 1.0, "m[1,2]", 2.0))));
  }

  @Test
  void precisionTakesItsLeastFromReplications() {
    assertThat(
            plan(
                    SMALL,
                    "precision={measure: mse, quantities: phi, target_mcse: 0.1, max_replications: 9}")
                .precision())
        .contains(new Precision("mse", List.of("phi"), 0.1, 3, 9));
    assertRefusal(
            SMALL,
            "precision={measure: mse, target_mcse: 0.1, max_replications: 9}",
            "reference=none")
        .contains("needs a 'reference'");
  }

  @Test
  void aMethodsPriorComesBeforeTheStudys() {
    String yaml =
        """
        model: local-level
        parameters: {state_precision: 1, obs_precision: 1}
        data: {length: 9}
        priors: {state_precision: {gamma: {shape: 2, rate: 1}}}
        sweep: {priors.obs_precision: [{exponential: {rate: 3}}, {exponential: {rate: 4}}]}
        methods:
          - smc2
          - {method: pmmh, priors: {obs_precision: {gamma: {shape: 5, rate: 1}}}}
          - exact-mle
        """;
    List<Cell> cells = plan(yaml).cells();
    assertThat(cells).extracting(Cell::label).containsExactly("smc2", "smc2", "pmmh", "exact-mle");
    assertThat(cells.get(1).columns()).containsEntry("priors_obs_precision_exponential_rate", 4.0);
    assertThat(cells.get(2).columns())
        .containsEntry("priors_state_precision_gamma_shape", 2.0)
        .containsEntry("priors_obs_precision_gamma_shape", 5.0)
        .doesNotContainKey("priors_obs_precision_exponential_rate");
  }

  @Test
  void anchorsAndMergesShareSettings() {
    String yaml =
        SMALL.replace("- method: boem", "- &usual\n    method: boem")
            + "  - {<<: *usual, label: b, smoother: path}\n";
    assertThat(plan(yaml).cells().get(1).columns())
        .containsEntry("particles", 50L)
        .containsEntry("smoother", "path");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "no",
        "010",
        "1.10",
        "null",
        "a.b",
        "../x",
        "'); drop table cells; --",
        "é: #\"\\",
        "=1+1",
        " * "
      })
  void aLabelStaysTextThroughTheResolvedStudy(String label) {
    Plan plan = plan(WITH_KALMAN.replace("label: a", "label: '" + label.replace("'", "''") + "'"));
    Plan again = plan(plan.yaml());
    assertThat(again.cells().get(0).label()).isEqualTo(label);
    assertThat(ids(again)).isEqualTo(ids(plan));
    assertThat(again.yaml()).isEqualTo(plan.yaml());
  }
}
