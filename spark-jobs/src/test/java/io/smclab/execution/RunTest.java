package io.smclab.execution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunTest extends Workbench {
  @Test
  void theSummaryIsWhatDuckDbMakesOfTheEstimates() throws IOException {
    String study =
        """
        replications: 30
        model: linear-gaussian
        parameters: {phi: 0.8, state_var: 0.6, obs_var: 1}
        data: {length: 40}
        record: [20]
        reference: exact
        baseline: many
        methods:
          - {method: filter, label: few, sweep: {particles: [10, 20]}}
          - {method: filter, label: many, particles: 200}
        """;
    assertThat(run(study, out).expect(0).out()).contains("loglik", "mse_ratio", "±");
    assertThat(
            query(
                out,
                "select label, particles, typeof(particles), parameters_phi from cells order by 2"))
        .containsExactly(
            List.of("few", 10L, "BIGINT", 0.8),
            List.of("few", 20L, "BIGINT", 0.8),
            List.of("many", 200L, "BIGINT", 0.8));

    String measures =
        "n, mean, bias, bias_mcse, variance, variance_mcse, mse, mse_mcse, rmse, mae, value_variance, q25, median, q75, cpu_seconds, efficiency, mse_difference, mse_difference_mcse, mse_ratio, relative_efficiency";
    List<List<Object>> stored =
        query(
            out,
            "select " + measures + " from summary where quantity = 'loglik' order by cell, step");
    List<List<Object>> expected =
        query(
            out,
            """
            with errors as (select *, value - reference e from estimates join cells using (cell) where quantity = 'loglik')
            select count(*), avg(a.value), avg(a.e), stddev_samp(a.e) / sqrt(30), var_samp(a.e),
              var_samp(a.e) * sqrt((kurtosis_pop(a.e) + 2) / 30), avg(a.e^2), stddev_samp(a.e^2) / sqrt(30),
              sqrt(avg(a.e^2)), avg(abs(a.e)), var_samp(a.value), quantile_cont(a.value, 0.25), median(a.value),
              quantile_cont(a.value, 0.75), avg(a.cpu_seconds), 1 / avg(a.e^2) / avg(a.cpu_seconds),
              avg(a.e^2 - b.e^2), stddev_samp(a.e^2 - b.e^2) / sqrt(30), avg(a.e^2) / avg(b.e^2),
              avg(b.e^2) * avg(b.cpu_seconds) / avg(a.e^2) / avg(a.cpu_seconds)
            from errors a join errors b using (replication, step) where b.label = 'many'
            group by a.cell, step order by a.cell, step
            """);
    assertThat(stored).hasSize(6).hasSameSizeAs(expected);
    for (int row = 0; row < stored.size(); row++) {
      for (int c = 0; c < stored.get(row).size(); c++) {
        double wanted = ((Number) expected.get(row).get(c)).doubleValue();
        assertThat(((Number) stored.get(row).get(c)).doubleValue())
            .as(measures.split(", ", -1)[c])
            .isCloseTo(wanted, within(1e-9 * Math.abs(wanted)));
      }
    }
    assertThat(
            value(out, "select count(distinct reference) from estimates where quantity = 'loglik'"))
        .as("one exact likelihood for each series and step, whatever the method")
        .isEqualTo(60L);
  }

  @Test
  void aLabelAsReferenceIsJoinedOnReplicationAndStep() throws IOException {
    run(
            """
            replications: 9
            reference: gold
            methods:
              - {method: toy, label: rough, steps: 3}
              - {method: toy, label: gold, steps: 3, sd: 0.1, fault_rate: 0.4}
            """,
            out)
        .expect(3);
    List<Object> gold =
        column(
            out,
            "select value from estimates join cells using (cell) where label = 'gold' order by replication, step");
    assertThat(gold).hasSizeBetween(3, 24);
    assertThat(
            column(
                out,
                "select reference from estimates where reference is not null order by replication, step"))
        .isEqualTo(gold);
    assertThat(smclab("summary", out).expect(0).err()).contains("only some runs have a reference");
  }

  @Test
  void aRunThatThrowsOrGivesNanIsAFailedRowAndStopsNoOther() throws IOException {
    Answer answer =
        run(
                """
                replications: 20
                reference: {x: 0}
                methods:
                  - {method: toy, label: some, fault_rate: 0.5, sweep: {fault: [throw, nan, memory, warn]}}
                  - {method: toy, label: all, fault_rate: 1}
                """,
                out)
            .expect(3);
    assertThat(answer.err())
        .contains("of 100 runs failed", "smclab replay", "the toy wobbles")
        .doesNotContain("\tat ");
    assertThat(column(out, "select distinct error from runs where status = 'failed' order by 1"))
        .containsExactly(
            "java.lang.IllegalStateException: the toy broke",
            "java.lang.OutOfMemoryError: the toy is too large",
            "the plain estimate of x is NaN at step 1");
    assertThat(query(out, "select cell, n, n_failed from summary where is_final order by 1"))
        .hasSize(5)
        .isEqualTo(
            query(
                out,
                "select cell, count(*) filter (status = 'ok'), count(*) filter (status = 'failed') from runs group by 1 order by 1"));
    assertThat(
            value(
                out,
                "select count(*) from estimates join runs using (cell, replication) where status = 'failed'"))
        .isEqualTo(0L);

    Answer replay = smclab("replay", out, "all", 3, "--jars", toyJar).expect(3);
    assertThat(replay.err()).contains("the toy broke", "\tat io.smclab.execution.Toy.run");
    assertThat(replay.out()).contains("failed, as did the stored one");
  }

  @Test
  void failedRunsAreDoneAgainOnlyWhenAsked() throws IOException {
    String study = TOYS.replace("sweep:", "fault_rate: 0.5\n    sweep:");
    run(study, out).expect(3);
    long failed = (Long) value(out, "select count(*) from runs where status = 'failed'");
    run(study, out).expect(3);
    assertThat(Toy.RUNS).hasValue(24);
    run(study, out, "--retry-failed").expect(3);
    assertThat(Toy.RUNS).hasValue(24 + (int) failed);
    assertThat(value(out, "select count(*) from runs")).isEqualTo(24L);
  }

  @Test
  void theTimeLimitTurnsARunawayIntoAFailedRowEvenIfItNeverTakesItsPulse() throws IOException {
    run(
            """
            time_limit: 1
            methods:
              - {method: toy, label: deaf, millis: 20000, fault: deaf, fault_rate: 1}
              - {method: toy, label: slow, millis: 1.0e9}
              - {method: toy, label: quick}
            """,
            out)
        .expect(3);
    assertThat(column(out, "select error from runs join cells using (cell) order by label"))
        .containsExactly(
            "stopped at the time limit of 1.0 s, by force, since it did not call Run.pulse()",
            null,
            "stopped at the time limit of 1.0 s");
  }

  @Test
  void aRunThatTimedOutIsDoneAgainUnderALongerLimit() throws IOException {
    String study = "methods: [{method: toy, millis: 800}]\ntime_limit: ";
    run(study + 0.05, out).expect(3);
    run(study + 0.05, out).expect(3);
    assertThat(Toy.RUNS).hasValue(1);
    run(study + 100, out).expect(0);
    assertThat(column(out, "select status from runs")).containsExactly("ok");
  }

  @Test
  void replayConfirmsTheStoredNumbersAndNoticesOthers() throws IOException {
    run(VOLATILITY, out).expect(0);
    String cell = (String) value(out, "select cell from cells where particles = 70");
    assertThat(smclab("replay", out, cell.substring(0, 6), 4).expect(0).out())
        .contains("came back, bit for bit");
    assertThat(smclab("replay", out, cell, 7).error(2)).contains("replications 1 to 6");
    assertThat(smclab("replay", out, "boem", 1).error(2)).contains("names 2 cells", cell);

    Path altered = home.resolve("altered.parquet");
    query(
        out,
        "copy (select * replace (nextafter(value, 1e9) as value) from estimates) to '"
            + altered
            + "'");
    Files.move(
        altered, out.resolve("estimates/part-00000.parquet"), StandardCopyOption.REPLACE_EXISTING);
    assertThat(smclab("replay", out, cell, 4).error(1)).contains("differs from the stored one");
  }

  @Test
  void aDryRunTimesAPilotAndWritesNothing() throws IOException {
    Answer answer =
        run(
                "replications: 1000\nmethods: [{method: toy, sweep: {millis: [0, 2]}}]",
                out,
                "--dry-run")
            .expect(0);
    assertThat(answer.out())
        .contains("toy (millis=2.0)", "timed")
        .containsPattern("2,000 runs to do: about \\S+ core-hours");
    assertThat(Toy.RUNS).hasPositiveValue();
    assertThat(out).doesNotExist();
  }

  @Test
  void whatCannotFitIsRefusedBeforeAnythingIsWritten() throws IOException {
    assertThat(run("methods: [{method: toy, bytes: 1.0e15}]", out).error(2))
        .contains("a run of toy needs about", "-Xmx");
    String[] small = {
      "--master", "spark://127.0.0.1:1", "--conf", "spark.executor.memory=1g", "--dry-run"
    };
    assertThat(run("methods: [{method: toy, bytes: 2.0e9}]", out, small).error(2))
        .contains("raise spark.executor.memory");
    assertThat(run("replications: 50000000\nmethods: [{method: toy}]", out, small).error(2))
        .contains("the summary of 50,000,000 replications");
    assertThat(run(TOYS, out, "--master", "locl").error(2)).contains("no Spark master");
    assertThat(out).doesNotExist();
  }
}
