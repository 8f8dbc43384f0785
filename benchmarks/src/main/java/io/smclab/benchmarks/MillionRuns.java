package io.smclab.benchmarks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Whether the driver's time and memory keep in step with the number of runs. */
@Command(
    name = "million",
    description = "Times a million tiny runs, and a tenth of them, in a heap of 1 GB.")
final class MillionRuns implements Callable<Integer> {
  private static final int CELLS = 4;
  private static final String STUDY =
      """
      model: linear-gaussian
      parameters: {phi: 0.9, state_var: 0.6, obs_var: 1}
      data: {length: 10}
      record: [10]
      methods:
        - {method: filter, sweep: {particles: [4, 8, 12, 16]}}
      replications: %d
      """;

  @Option(names = "--runs", description = "The larger number of runs. Default: 1000000.")
  private int runs = 1_000_000;

  @Override
  public Integer call() throws Exception {
    try (Sweeps sweeps = new Sweeps()) {
      double few = seconds(sweeps, runs / 10 / CELLS);
      double many = seconds(sweeps, runs / CELLS);
      Benchmarks.print(
          "| %,d runs, s | %,d runs, s | ratio | target |%n|---|---|---|---|", runs / 10, runs);
      Benchmarks.print("| %.1f | %.1f | %.1f | at most 12 |", few, many, many / few);
    }
    return 0;
  }

  private static double seconds(Sweeps sweeps, int replications) throws Exception {
    Path results = sweeps.newResults();
    double seconds = sweeps.seconds(STUDY.formatted(replications), results);
    double counted = Arrays.stream(Sweeps.ofLoglik(results, "n")).sum();
    if (counted != CELLS * replications) {
      throw new IllegalStateException("the summary counts " + counted + " runs");
    }
    return seconds;
  }
}
