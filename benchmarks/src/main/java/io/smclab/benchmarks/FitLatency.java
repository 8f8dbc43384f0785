package io.smclab.benchmarks;

import java.util.Arrays;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

/** How long {@code smclab fit} takes on a small problem, from the shell's point of view. */
@Command(name = "fit", description = "Times ./smclab fit on 1,000 observations, start-up included.")
final class FitLatency implements Callable<Integer> {
  private static final int RUNS = 7;

  @Override
  public Integer call() throws Exception {
    String data =
        Benchmarks.path("engine/src/test/resources/reference/linear-gaussian.csv").toString();
    Benchmarks.print("| model | method | median seconds |%n|---|---|---|");
    for (String[] fit :
        new String[][] {
          {"linear-gaussian", "exact-mle"},
          {"linear-gaussian", "boem"},
          {"stochastic-volatility", "exact-mle"}
        }) {
      ProcessBuilder command =
          new ProcessBuilder(
              Benchmarks.path("smclab").toString(),
              "fit",
              "--model",
              fit[0],
              "--method",
              fit[1],
              "--data",
              data);
      double[] seconds = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        long start = System.nanoTime();
        Benchmarks.output(command);
        seconds[run] = (double) (System.nanoTime() - start) / 1e9;
      }
      Arrays.sort(seconds);
      Benchmarks.print("| %s | %s | %.2f |", fit[0], fit[1], seconds[RUNS / 2]);
    }
    return 0;
  }
}
