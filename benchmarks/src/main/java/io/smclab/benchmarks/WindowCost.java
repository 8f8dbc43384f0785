package io.smclab.benchmarks;

import io.smclab.random.StreamKey;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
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
  private int runs = 4;

  /** The cost of an observation in each period. */
  private record Costs(double[] microseconds, double[] particleSteps) {}

  @Override
  public void run() {
    // One round of moves, in the favour of smc2: left to itself it takes more as its filters age.
    Map<String, Object> sizes = Map.of("theta_particles", 30, "particles", 100, "moves", 1);
    Map<String, Object> windowed = new HashMap<>(sizes);
    windowed.put("window_length", 125);
    LocalLevelRun.run("smc2-fw", windowed, LENGTH, PERIOD, StreamKey.of(0)); // for the compiler
    Costs fixed = costs("smc2-fw", windowed);
    Costs whole = costs("smc2", sizes);
    List<double[]> columns =
        List.of(
            fixed.microseconds(),
            whole.microseconds(),
            fixed.particleSteps(),
            whole.particleSteps());
    Benchmarks.print("30 x 100 particles, the cost of an observation, mean of %d runs%n", runs);
    Benchmarks.print(
        "| observations | smc2-fw, us | smc2, us | smc2-fw, particle-steps | smc2, particle-steps |");
    Benchmarks.print("|---|---|---|---|---|");
    int last = LENGTH / PERIOD - 1;
    for (int k = 0; k <= last; k++) {
      int period = k;
      printRow(
          (k * PERIOD + 1) + " to " + (k + 1) * PERIOD, "%.0f", columns, costs -> costs[period]);
    }
    // The first period also pays for the way from the prior.
    printRow("last / second", "%.2f", columns, costs -> costs[last] / costs[1]);
  }

  private static void printRow(
      String title, String format, List<double[]> columns, ToDoubleFunction<double[]> cell) {
    Benchmarks.print(
        "| %s | %s |",
        title,
        columns.stream()
            .map(column -> String.format(Locale.ROOT, format, cell.applyAsDouble(column)))
            .collect(Collectors.joining(" | ")));
  }

  private Costs costs(String method, Map<String, ?> settings) {
    Costs costs = new Costs(new double[LENGTH / PERIOD], new double[LENGTH / PERIOD]);
    for (int run = 1; run <= runs; run++) {
      List<LocalLevelRun.Mark> marks =
          LocalLevelRun.run(method, settings, LENGTH, PERIOD, StreamKey.of(run));
      LocalLevelRun.Mark before = new LocalLevelRun.Mark(0, 0, 0, Double.NaN);
      for (int k = 0; k < marks.size(); k++) {
        LocalLevelRun.Mark mark = marks.get(k);
        costs.microseconds()[k] += (mark.seconds() - before.seconds()) * 1e6 / PERIOD / runs;
        costs.particleSteps()[k] +=
            (double) (mark.particleSteps() - before.particleSteps()) / PERIOD / runs;
        before = mark;
      }
    }
    return costs;
  }
}
