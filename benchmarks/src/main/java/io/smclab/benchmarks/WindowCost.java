package io.smclab.benchmarks;

import io.smclab.random.StreamKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** How the cost of an observation moves along the series, with and without a fixed window. */
@Command(
    name = "window",
    description = "Compares the cost per observation of smc2-fw and smc2 along a series.")
final class WindowCost implements Runnable {
  private static final int LENGTH = 10_000;
  private static final int PERIOD = 1000;

  @Option(names = "--runs", description = "runs to average over (default: ${DEFAULT-VALUE})")
  private int runs = 8;

  @Override
  public void run() {
    Map<String, Object> sizes = Map.of("theta_particles", 50, "particles", 100);
    Map<String, Object> windowed = new HashMap<>(sizes);
    windowed.put("window_length", 125);
    LocalLevelRun.run("smc2-fw", windowed, LENGTH, PERIOD, StreamKey.of(0)); // for the compiler
    double[] fixed = microseconds("smc2-fw", windowed);
    double[] whole = microseconds("smc2", sizes);
    Benchmarks.print(
        "50 x 100 particles, microseconds an observation, mean of %d runs%n%n| observations | smc2-fw | smc2 |%n|---|---|---|",
        runs);
    for (int k = 0; k < fixed.length; k++) {
      Benchmarks.print(
          "| %d to %d | %.1f | %.1f |", k * PERIOD + 1, (k + 1) * PERIOD, fixed[k], whole[k]);
    }
    Benchmarks.print(
        "| last / first | %.2f | %.2f |",
        fixed[fixed.length - 1] / fixed[0], whole[whole.length - 1] / whole[0]);
  }

  private double[] microseconds(String method, Map<String, ?> settings) {
    double[] costs = new double[LENGTH / PERIOD];
    for (int run = 1; run <= runs; run++) {
      List<LocalLevelRun.Mark> marks =
          LocalLevelRun.run(method, settings, LENGTH, PERIOD, StreamKey.of(run));
      for (int k = 0; k < costs.length; k++) {
        costs[k] +=
            (marks.get(k).seconds() - (k == 0 ? 0 : marks.get(k - 1).seconds()))
                * 1e6
                / PERIOD
                / runs;
      }
    }
    return costs;
  }
}
