package io.smclab.study;

import static io.smclab.study.Studies.CATALOG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Planning a study whose model is a file. */
class ModelFilesTest {
  private static final String WALK =
      """
      parameter sd > 0 = 0.1
      constant gain = 2
      observed cases
      x[0] = 0
      x[t] ~ normal(x[t-1], sd = sd)
      cases[t] ~ poisson(gain * exp(x[t]))
      """;
  private static final String SIMULATED = "data: {length: 30}\nmethods: [filter]\n";
  private static final String FROM_FILE =
      "model: walk.ssm\nmethods: [filter]\ndata: {file: y.csv%s}";

  @TempDir Path folder;

  @BeforeEach
  void writeModel() throws IOException {
    write("walk.ssm", WALK);
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Plan plan(String study) throws IOException {
    return StudyFile.read(write("study.yaml", study).toString()).plan(CATALOG);
  }

  private AbstractStringAssert<?> assertRefusal(String study) {
    return assertThatThrownBy(() -> plan(study)).isInstanceOf(BadInputException.class).message();
  }

  /** The id, the first draw of the run's stream, and the simulated series. */
  private List<Object> numbers(String model) throws IOException {
    Cell cell = plan(SIMULATED + "model: " + model).cells().get(0);
    return List.of(cell.id(), cell.key(1).stream().uniform(), Studies.head(cell, 1, 30));
  }

  @Test
  void aCellFollowsTheEquationsAndNotTheirFile() throws IOException {
    write("other/local-level.SSM", "# A walk.\r\n" + WALK.replace(" = ", "\t=  "));
    Files.writeString(folder.resolve("wide.ssm"), WALK, StandardCharsets.UTF_16);
    Object[] expected = numbers("walk.ssm").toArray();
    for (String same : List.of("other/local-level.SSM", "wide.ssm", folder.toUri() + "walk.ssm")) {
      assertThat(numbers(same).toArray()).as(same).isEqualTo(expected);
    }
    write("walk.ssm", WALK.replace("x[0] = 0", "x[0] = 1e-300"));
    Object[] changed = numbers("walk.ssm").toArray();
    for (int part = 0; part < expected.length; part++) {
      assertThat(changed[part]).isNotEqualTo(expected[part]);
    }
  }

  @Test
  void filesOfOneNameAndTheBuiltInOfThatNameStayApart() throws IOException {
    String level =
        """
        parameter state_precision > 0
        parameter obs_precision > 0
        observed y
        x[0] = %d
        x[t] ~ normal(x[t-1], var = 1 / state_precision)
        y[t] ~ normal(x[t], var = 1 / obs_precision)
        """;
    write("a/local-level.ssm", level.formatted(0));
    write("b/local-level.ssm", level.formatted(1));
    Plan plan =
        plan(
            SIMULATED
                + "parameters: {state_precision: 1, obs_precision: 1}\n"
                + "sweep: {model: [a/local-level.ssm, b/local-level.ssm, local-level]}");
    assertThat(Studies.titles(plan))
        .containsExactly(
            "filter (setting_model=a/local-level.ssm)",
            "filter (setting_model=b/local-level.ssm)",
            "filter (setting_model=local-level)");
    assertThat(plan.cells()).extracting(Cell::dataSetting).doesNotHaveDuplicates();
    assertThat(plan.modelFiles()).containsOnlyKeys("a/local-level.ssm", "b/local-level.ssm");
  }

  @Test
  void twoFilesOfOneMeaningAreOneCell() throws IOException {
    write("copy.ssm", "# The same.\n" + WALK);
    assertRefusal(SIMULATED + "sweep: {model: [walk.ssm, copy.ssm]}").contains("is the same cell");
  }

  @Test
  void aConstantAtItsOwnValueIsNoChange() throws IOException {
    List<String> ids =
        Studies.ids(plan(SIMULATED + "model: walk.ssm\nsweep: {model_options.gain: [2, 3]}"));
    assertThat(ids).hasSize(2).first().isEqualTo(numbers("walk.ssm").get(0));
  }

  @Test
  void columnsAreFoundByTheModelsNamesUnlessTheStudyChooses() throws IOException {
    write("walk.ssm", WALK.replace("gain * ", "gain * dose[t] * ") + "input dose");
    write("y.csv", "other,dose,Cases\n1,2,3\n4,5,6\n");
    InputSeries own = plan(FROM_FILE.formatted("")).inputs().get(0);
    assertThat(own.series().column(0)).containsExactly(3, 6);
    assertThat(own.series().input(0)).containsExactly(2, 5);
    assertThat(plan(FROM_FILE.formatted(", column: other")).inputs().get(0).description())
        .contains("column 'other' with input 'dose'");
    assertThat(plan(FROM_FILE.formatted(", inputs: other")).inputs().get(0).description())
        .contains("column 'Cases' with input 'other'");
    assertRefusal(FROM_FILE.formatted(", column: nothing"))
        .contains("there is no column 'nothing'")
        .doesNotContain("walk.ssm");
  }

  @Test
  void everyColumnThatTheDataLacksIsShownAtItsDeclaration() throws IOException {
    write("walk.ssm", WALK.replace("gain * ", "dose[t] * ") + "input dose");
    write("y.csv", "case,other\n1,2\n4,5\n");
    assertRefusal(FROM_FILE.formatted(""))
        .contains(
            "walk.ssm:3:10: the data has no column 'cases'",
            "walk.ssm:7:7: the data has no column 'dose'",
            "y.csv has the columns 'case', 'other'");
  }

  @Test
  void aBadCountIsRefusedWithItsRow() throws IOException {
    write("y.csv", "cases\n1\nNA\n-2\n");
    assertRefusal(FROM_FILE.formatted(""))
        .contains("walk.ssm:6:1: row 3 of the data has cases = -2");
  }

  @Test
  void mistakesAreReportedOnceForAllMethods() throws IOException {
    write("walk.ssm", WALK.replace("gain * ", "gian * "));
    assertRefusal("model: walk.ssm\ndata: {length: 5}\nmethods: [filter, if2]")
        .containsOnlyOnce("walk.ssm:6:20: unknown name 'gian'");
    assertRefusal(SIMULATED + "model: none.ssm")
        .contains("line 3: cannot read the model file", "there is no such file");
    assertRefusal(SIMULATED + "model: walk").contains("ends in .ssm");
  }

  @Test
  void aModelThatNoFilterCanServeIsRefusedOnSimulatedDataToo() throws IOException {
    write("walk.ssm", WALK.replace("~ poisson(gain * exp(x[t]))", "= gain * x[t]"));
    assertRefusal(SIMULATED + "model: walk.ssm").contains("walk.ssm:6:", "particles cannot weigh");
  }

  @Test
  void whatCannotBeSimulatedOrConfiguredIsRefused() throws IOException {
    assertRefusal(SIMULATED + "model: walk.ssm\nmodel_options: {gian: 1}")
        .contains("line 4", "'gain'");
    write("walk.ssm", WALK.replace("gain * ", "dose[t] * ") + "input dose");
    assertRefusal(SIMULATED + "model: walk.ssm").contains("give the data as a file");
  }
}
