package io.smclab.study;

import static io.smclab.study.Studies.SMALL;
import static io.smclab.study.Studies.assertRefusal;
import static io.smclab.study.Studies.cell;
import static io.smclab.study.Studies.plan;
import static io.smclab.study.Studies.titles;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverridesTest {
  private static final String SWEPT =
      SMALL
          + """
              sweep: {block_exponent: [1.5, 2]}
            - {method: filter, label: a.b}
          sweep: {parameters: {phi: [0.5, 0.9]}}
          quick: {replications: 2, data: {length: 10}, methods.a.sweep.block_exponent: [3]}
          """;

  @Test
  void aValueSetOnAnAxisReplacesTheAxis() {
    Plan plan = plan(SWEPT, "parameters.phi=0.7", "methods.a.block_exponent=3");
    assertThat(titles(plan)).containsExactly("a", "a.b");
    assertThat(plan.cells().get(0).columns())
        .containsEntry("parameters_phi", 0.7)
        .containsEntry("block_exponent", 3.0);
  }

  @Test
  void anAxisCanBeChangedAddedOrRemoved() {
    assertThat(
            titles(
                plan(
                    SWEPT,
                    "sweep.parameters.phi=[0.1]",
                    "methods.a=null",
                    "methods.a.b.sweep.particles=[5]")))
        .containsExactly("a.b (parameters_phi=0.1, particles=5)");
    assertThat(plan(SWEPT, "sweep.parameters.phi=null").cells()).hasSize(3);
  }

  @Test
  void aStarReachesEveryMethod() {
    assertThat(plan(SWEPT, "methods.*.particles=7").cells())
        .allMatch(cell -> cell.columns().get("particles").equals(7L));
  }

  @Test
  void quickMergesAndSetComesAfterIt() {
    Plan plan = Studies.file(SWEPT).quick().set("replications=5").plan(Studies.CATALOG);
    assertThat(plan.replications()).isEqualTo(5);
    assertThat(plan.cells()).hasSize(4);
    assertThat(plan.cells().get(0).columns())
        .containsEntry("data_length", 10L)
        .containsEntry("block_exponent", 3.0);
    assertThat(plan.yaml()).doesNotContain("quick");
    assertThatThrownBy(() -> Studies.file(SMALL).quick())
        .hasMessageContaining("s.yaml has no 'quick' block");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          replications | write PATH=VALUE
          data.file= | write PATH=VALUE
          data..length=5 | is not a path
          replicatons=5 | did you mean 'replications'?
          particles=5 | its path is methods.LABEL.particles
          methods.c.particles=5 | unknown label 'c'
          methods.a.partcles=5 | did you mean 'particles'?
          methods.a.particles=many | got the text 'many'
          methods.a.lag=null | the study has no methods.a.lag to remove
          record=[1, 2 | this is not valid YAML
          """)
  void aMistakeNamesTheOption(String assignment, String advice) {
    assertRefusal(SWEPT, assignment).startsWith("--set " + assignment + ": ").contains(advice);
  }

  @Test
  void aValueThatASweepWouldUndoIsRefused() {
    assertRefusal(
            SMALL + "    sweep: {start: [{phi: 0.1}, {phi: 0.2}]}\n", "methods.a.start.phi=0.5")
        .contains("is decided by the sweep over start");
  }

  @Test
  void aFileReplacesTheSimulationAndItsTruth(@TempDir Path folder) throws IOException {
    String file = "data.file=" + Files.writeString(folder.resolve("y.csv"), "y\n1\n2\n3\n");
    String yaml = SMALL + "reference: truth\n";
    for (Cell cell :
        List.of(
            cell(yaml, file),
            cell(yaml, "data.column=y", file),
            cell(SMALL + "    reference: truth\n", file))) {
      assertThat(cell.steps()).endsWith(3L);
      assertThat(cell.reference()).isEqualTo(new CellReference.None());
    }
    assertThat(cell(yaml, "reference=truth", file).reference())
        .isEqualTo(new CellReference.Truth());
    assertThat(cell(yaml, "data.length=2", file).steps()).endsWith(2L);
  }
}
