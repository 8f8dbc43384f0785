package io.smclab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.method.Catalog;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractStringAssert;

/** Studies for the tests of planning. */
final class Studies {
  static final Catalog CATALOG = Catalog.load(Studies.class.getClassLoader());

  /** Tests name its lines, so add to its end only. */
  static final String SMALL =
      """
      seed: 1
      replications: 3
      model: linear-gaussian
      parameters: {phi: 0.9, state_var: 0.6, obs_var: 1}
      data: {length: 1000}
      methods:
        - method: boem
          label: a
          particles: 50
      """;

  private Studies() {}

  static StudyFile file(String yaml, String... assignments) {
    StudyFile file = StudyFile.parse(yaml, "s.yaml");
    for (String assignment : assignments) {
      file = file.set(assignment);
    }
    return file;
  }

  static Plan plan(String yaml, String... assignments) {
    return file(yaml, assignments).plan(CATALOG);
  }

  /** The only cell. */
  static Cell cell(String yaml, String... assignments) {
    List<Cell> cells = plan(yaml, assignments).cells();
    assertThat(cells).hasSize(1);
    return cells.get(0);
  }

  static List<String> ids(Plan plan) {
    return plan.cells().stream().map(Cell::id).toList();
  }

  static List<String> titles(Plan plan) {
    return plan.cells().stream().map(Cell::title).toList();
  }

  /** The message with which planning fails. */
  static AbstractStringAssert<?> assertRefusal(String yaml, String... assignments) {
    return assertThatThrownBy(() -> plan(yaml, assignments))
        .isInstanceOf(BadInputException.class)
        .message();
  }

  /** The first values of the series of a replication. */
  static double[] head(Cell cell, int replication, int count) {
    return cell.series(cell.task(CATALOG), replication, Map.of()).head(count).column(0);
  }
}
