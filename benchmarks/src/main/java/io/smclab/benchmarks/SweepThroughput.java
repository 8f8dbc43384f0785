package io.smclab.benchmarks;

import io.smclab.method.Catalog;
import io.smclab.method.Estimate;
import io.smclab.method.Task;
import io.smclab.study.Cell;
import io.smclab.study.Plan;
import io.smclab.study.StudyFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What Spark and the store cost, beside threads that do the same runs and keep next to nothing. */
@Command(
    name = "sweep",
    description =
        "Compares ./smclab run with bare threads, on runs whose costs span a factor of 1,000.")
final class SweepThroughput implements Callable<Integer> {
  private static final int PILOT_ROUNDS = 5;
  private static final String STUDY =
      """
      model: stochastic-volatility
      parameters: {phi: 0.95, state_var: 0.1, obs_var: 0.6}
      data: {length: 2000}
      methods:
        - {method: filter, sweep: {particles: [100000, 10000, 1000, 100]}}
      replications: %d
      """;

  @Option(names = "--seconds", description = "About how long each side takes. Default: 300.")
  private double seconds = 300;

  private final int cores = Runtime.getRuntime().availableProcessors();
  private final Catalog catalog = Catalog.load(getClass().getClassLoader());

  @Override
  public Integer call() throws Exception {
    try (Sweeps sweeps = new Sweeps()) {
      onBareThreads(cores); // the threads get a warm JVM, and smclab does not
      long start = System.nanoTime();
      onBareThreads(cores * PILOT_ROUNDS);
      double round = Sweeps.secondsSince(start) / PILOT_ROUNDS;
      int replications = cores * (int) Math.ceil(seconds / round);

      start = System.nanoTime();
      double[] means = onBareThreads(replications);
      double bare = Sweeps.secondsSince(start);
      Path results = sweeps.newResults();
      double spark = sweeps.seconds(STUDY.formatted(replications), results);

      double[] stored = Sweeps.ofLoglik(results, "mean");
      if (IntStream.range(0, means.length)
          .anyMatch(c -> Math.abs(stored[c] / means[c] - 1) > 1e-12)) {
        throw new IllegalStateException(
            "the sides disagree: " + Arrays.toString(means) + " and " + Arrays.toString(stored));
      }
      Benchmarks.print(
          "| runs | cores | bare threads, s | smclab run, s | throughput | target |%n|---|---|---|---|---|---|");
      Benchmarks.print(
          "| %,d | %d | %.1f | %.1f | %.1f%% | 90%% |",
          means.length * replications, cores, bare, spark, 100 * bare / spark);
    }
    return 0;
  }

  /** Does the longest runs first, and returns each cell's mean log-likelihood. */
  private double[] onBareThreads(int replications) throws Exception {
    Plan plan = StudyFile.parse(STUDY.formatted(replications), "sweep").plan(catalog);
    List<Callable<Double>> runs = new ArrayList<>();
    for (Cell cell : plan.cells()) {
      IntStream.rangeClosed(1, replications).forEach(r -> runs.add(() -> loglik(cell, r)));
    }
    ExecutorService threads = Executors.newFixedThreadPool(cores);
    try {
      List<Future<Double>> logliks = threads.invokeAll(runs);
      double[] means = new double[plan.cells().size()];
      for (int run = 0; run < logliks.size(); run++) {
        means[run / replications] += logliks.get(run).get() / replications;
      }
      return means;
    } finally {
      threads.shutdown();
    }
  }

  private double loglik(Cell cell, int replication) {
    Task task = cell.task(catalog);
    double[] last = new double[1];
    task.run(
        cell.series(task, replication, Map.of()),
        cell.key(replication),
        cell.schedule(),
        estimate ->
            last[0] = estimate.quantity().equals(Estimate.LOGLIK) ? estimate.value() : last[0]);
    return last[0];
  }
}
