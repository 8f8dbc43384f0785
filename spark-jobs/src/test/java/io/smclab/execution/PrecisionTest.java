package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.smclab.store.Journal;
import io.smclab.store.ResultFolder;
import io.smclab.store.RunResult;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PrecisionTest extends Workbench {
  private static final String STUDY =
      """
      reference: {x: 0}
      precision: {measure: bias, quantities: [x], target_mcse: 0.05, min_replications: 20, max_replications: 2000}
      methods: [{method: toy, steps: 1, sweep: {sd: [0.01, 1, 100]}}]
      """;

  @AfterEach
  void heal() {
    FaultyFileSystem.heal();
  }

  @Test
  void eachCellStopsAtItsOwnSizeWhateverTheMasterOrInterruptions() throws IOException {
    FaultyFileSystem.fault =
        event -> {
          if (event.matches("rename .*runs") && journalled(out) > 200) {
            throw new IOException("No space left on device");
          }
        };
    run(STUDY, "faulty:" + out, FaultyFileSystem.CONF).expect(1);
    assertThat(run(STUDY, out).expect(0).err())
        .contains("not met for toy (sd=100.0): it needs more than 2000");

    List<Object> sizes = column(out, "select n from summary order by sd");
    assertThat(sizes.get(0)).isEqualTo(20L);
    // (sd / target)^2 is 400, and there is a margin.
    assertThat((Long) sizes.get(1)).isBetween(300L, 1600L);
    assertThat(sizes.get(2)).isEqualTo(2000L);
    assertThat(column(out, "select bias_mcse <= 0.05 from summary order by sd"))
        .containsExactly(true, true, false);
    assertThat(results(out)).isEqualTo(undisturbed(STUDY));
    assertThat(run(STUDY, out).expect(0).err()).contains("already has every run");
  }

  @Test
  void theTablesAreThoseOfAFixedSizeAndTheSizingRunsAreOtherDraws() throws IOException {
    String study = "reference: {x: 0}\nmethods: [{method: toy, steps: 1}]\n";
    String precision = "precision: {measure: mse, target_mcse: 0.3, max_replications: 900}";
    run(study + precision.replace("0.3", "0.6"), out).expect(0);
    run(study + precision, out).expect(0);
    Object size = value(out, "select n from summary");
    assertThat(results(out)).isEqualTo(undisturbed(study + "replications: " + size));
    smclab("replay", out, value(out, "select cell from cells"), size, "--jars", toyJar).expect(0);

    Journal journal = ResultFolder.open(out.toString()).journal();
    assertThat(
            journal.segments().stream()
                .flatMap(segment -> journal.read(segment.name()).stream())
                .map(entry -> RunResult.decode(entry.encoded()).estimates().get(0).value()))
        .hasSize(Toy.RUNS.get() - ((Long) size).intValue() - 1)
        .hasSizeGreaterThan(((Long) size).intValue() + 19)
        .doesNotHaveDuplicates();
  }

  @Test
  @Tag("slow")
  void aFolderThatStoppedOnItsOwnRunsKeepsThemAndGrowsToTheSizeOfAFreshOne() throws IOException {
    String study = copyFixture("folder-v1-precision");
    String estimates = "select cell, replication, quantity, value from estimates";
    List<List<Object>> before = query(out, estimates);
    assertThat(smclab("summary", out).expect(0).out()).contains("loglik");
    run(study, out).expect(0);
    assertThat(query(out, estimates)).containsAll(before);
    run(study, home.resolve("fresh")).expect(0);
    String summary = "select n, mean, mean_mcse from summary where quantity = 'loglik'";
    assertThat(query(out, summary)).isEqualTo(query(home.resolve("fresh"), summary));
  }

  @Test
  @Tag("slow")
  void replicationsBeyondTheChosenNumberAreKeptAndNamedUntilPruned() throws IOException {
    String study = "methods: [{method: toy, steps: 1, sd: 0.01}]\n";
    String precision = "precision: {measure: mean, target_mcse: 1, max_replications: 90}";
    run(study + "replications: 30", out).expect(0);
    assertThat(run(study + precision, out).expect(0).err()).contains("keeps more replications");
    assertThat(value(out, "select n from summary")).isEqualTo(30L);
    assertThat(run(study + precision, out, "--prune").expect(0).err()).doesNotContain("keeps more");
    assertThat(value(out, "select n from summary")).isEqualTo(20L);
  }

  @Test
  void aFewIntervalsThatAllCoverDoNotSettleTheCoverage() throws IOException {
    run(
            """
            reference: {x: 0}
            precision: {measure: coverage, target_mcse: 0.01, min_replications: 2, max_replications: 5000}
            methods: [{method: toy, steps: 1, sd: 0}]
            """,
            out)
        .expect(0);
    // With no miss, sqrt(p (1 - p) / n) at p = (n + 2) / (n + 4) reaches 0.01 at n = 139.
    assertThat((Long) value(out, "select n from summary")).isBetween(139L, 4 * 139L);
  }

  @Test
  void aBaselineKeepsUpWithTheCellsThatAreComparedWithIt() throws IOException {
    Answer answer =
        run(
                """
            reference: {x: 0}
            baseline: sharp
            precision: {measure: bias, quantities: [x, y], target_mcse: 0.1, min_replications: 10, max_replications: 900}
            methods: [{method: toy, steps: 1}, {method: toy, label: sharp, steps: 1, sd: 0.01}]
            """,
                out)
            .expect(0);
    assertThat(answer.err()).contains("the last step has no bias of y");
    assertThat(column(out, "select n > 10 and n_paired = n from summary"))
        .containsExactly(true, true);
  }
}
