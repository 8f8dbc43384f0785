package io.smclab.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smclab.method.Task;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class DefaultsTest {
  private static final Defaults FIRST = new Defaults(new TreeMap<>(), true);
  private static final String FILTER =
      """
      model: linear-gaussian
      parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
      data: {length: 10}
      methods: [{method: filter}]
      """;

  private static Plan planIn(String part, String setting, Object value) {
    Defaults defaults =
        new Defaults(
            new TreeMap<>(Map.of(part, new TreeMap<>(Collections.singletonMap(setting, value)))),
            false);
    return Studies.file(FILTER).plan(Studies.CATALOG, defaults);
  }

  @Test
  void aKeptOptionOfTheModelTakesEffectAndLeavesTheIdAsItWas() {
    Cell kept = planIn("model linear-gaussian", "initial", "fixed").cells().get(0);
    Cell set = Studies.plan(FILTER, "model_options.initial=fixed").cells().get(0);
    Cell plain = Studies.plan(FILTER).cells().get(0);
    assertThat(kept.id()).isEqualTo(plain.id());
    assertThat(kept.data()).isEqualTo(plain.data());
    assertThat(kept.columns()).isEqualTo(set.columns());
  }

  @Test
  void aStudyHasOneIdUnderAnyDefaultsAndItsFirstDefaultsGiveItsFirstStream() {
    String study = FILTER.replace("filter", "boem");
    Cell first = Studies.file(study).plan(Studies.CATALOG, FIRST).cells().get(0);
    assertThat(Studies.ids(Studies.plan(study))).containsExactly(first.id());

    String literal = FILTER.replace("filter", "boem, beginning: literal, min_particles: 100");
    assertThat(Studies.ids(Studies.file(literal).plan(Studies.CATALOG, FIRST)))
        .containsExactly(first.id());
    Cell asked = Studies.plan(literal).cells().get(0);
    assertThat(asked.id()).isNotEqualTo(first.id());
    assertThat(asked.key(1).stream().uniform()).isEqualTo(first.key(1).stream().uniform());
  }

  @Test
  void aDefaultThatCanNoLongerBeHadIsRefusedByName() {
    assertThatThrownBy(() -> planIn("method filter", "particles", -1L))
        .hasMessageContaining("the folder's default for particles is -1");
    assertThatThrownBy(() -> planIn("method filter", "particles", null))
        .hasMessageContaining("the folder's default for particles is no value");
  }

  /** A method that refuses a setting as having no effect must let its first default pass. */
  @Test
  void aMethodTakesItsFirstDefaultsBesideAnySwitchThatMakesThemIdle() {
    String study =
        FILTER.replace(
            "[{method: filter}]",
            """

              - {method: boem, particles: 50}
              - {method: boem, label: exact-boem, smoother: exact}
              - {method: em, particles: 50}
              - {method: em, label: exact-em, smoother: exact}
              - {method: smc2}
              - {method: smc2, label: exact-smc2, filter: exact}
            """);
    for (Cell cell : Studies.file(study).plan(Studies.CATALOG, FIRST).cells()) {
      Task task = cell.task(Studies.CATALOG);
      assertThat(FIRST.identity(task).keySet())
          .filteredOn(key -> key.startsWith("settings."))
          .isSubsetOf("settings.particles", "settings.smoother", "settings.filter");
    }
  }
}
