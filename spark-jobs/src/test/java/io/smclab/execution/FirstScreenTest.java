package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What {@code run} prints. */
class FirstScreenTest extends Workbench {
  /** Both streams, once they are known to fit a screen. A folder's path is never broken. */
  private String screen(String study, int status) throws IOException {
    Answer answer = run(study, out).expect(status);
    String all = (answer.out() + answer.err()).replace(out.toString(), "out");
    assertThat(all.lines())
        .hasSizeLessThanOrEqualTo(25)
        .allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(100));
    assertThat(all).contains("smclab summary out");
    return all;
  }

  @Test
  void leadsWithTheBestCellAndWhetherThatIsBeyondDoubt() throws IOException {
    String study = TOYS.replace("12", "40").replace("[1, 2]", "[100, 1, 50]");
    assertThat(screen(study, 0))
        .startsWith("Which cell is best?")
        .containsPattern("toy \\(sd=1.0\\) is best for\n +x +plain +\\S+ ± \\S+ +yes\n")
        .doesNotContain("warning");
  }

  @Test
  @Tag("slow")
  void saysWhenRivalsAreAsGoodAndRanksVariancesWithoutAReference() throws IOException {
    assertThat(screen("replications: 8\nmethods: [{method: toy, sweep: {sd: [1, 1.001]}}]", 0))
        .contains("bias is unknown", "varies least for", "no: 1 of 1 rival(s) within it");
  }

  @Test
  @Tag("slow")
  void oneCellShowsItsEstimatesWithoutItsLongVectors() throws IOException {
    assertThat(screen(TOYS.replace("sweep: {sd: [1, 2]}", "fault: chatter\n    fault_rate: 1"), 0))
        .containsPattern("(?s)^One cell.*mean +bias +mse.*  x .*and 30 more")
        .doesNotContain("v[");
  }

  @Test
  @Tag("slow")
  void eachKindOfDataHasItsOwnBestCell() throws IOException {
    String study =
        """
        replications: 5
        model: linear-gaussian
        parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
        data: {length: 10}
        reference: exact
        sweep: {data.length: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19]}
        methods:
          - {method: filter, label: %s, sweep: {particles: [50, 5000]}}
        """;
    assertThat(screen(study.formatted("a-long-label-".repeat(9)), 0))
        .contains(
            "data_length=10", "data_length=11", "is best on that data", "more, in the report");
  }

  @Test
  @Tag("slow")
  void failuresAndWarningsAreDigestedAndTheSummaryHasThemAll() throws IOException {
    String study =
        TOYS.replace(
            "sweep: {sd: [1, 2]}",
            "fault_rate: 0.5\n    sweep: {sd: [1, 2], fault: [throw, nan, memory, warn, chatter]}");
    assertThat(screen(study, 3))
        .contains("is best for", "of 120 runs failed", "smclab replay out", "the toy wobbles");
    assertThat(smclab("summary", out).expect(0).err())
        .contains("the toy broke", "is NaN", "too large", "the toy wobbles");
  }

  @Test
  @Tag("slow")
  void saysSoWhenEveryRunFailed() throws IOException {
    assertThat(screen("methods: [{method: toy, fault_rate: 1}]", 3))
        .contains("No run left an estimate", "the toy broke");
  }
}
