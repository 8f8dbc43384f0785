package io.smclab.benchmarks;

import io.smclab.method.Estimate;
import io.smclab.method.ModelSetup;
import io.smclab.method.Schedule;
import io.smclab.method.Task;
import io.smclab.random.StreamKey;
import io.smclab.series.Series;
import io.smclab.series.StoredSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A timed run of a sequential Bayesian method on the simulated local level of Zhou and Jasra. */
final class LocalLevelRun {
  private static final ModelSetup SETUP =
      ModelSetup.of(
          Workloads.catalog().model("local-level"),
          Map.of(),
          Map.of("state_precision", 1, "obs_precision", 1));

  /** The totals up to one observation. */
  record Mark(long step, double seconds, long particleSteps, double posteriorMean) {}

  private LocalLevelRun() {}

  static List<Mark> run(
      String method, Map<String, ?> settings, int length, int period, StreamKey key) {
    CountingModel model = new CountingModel(SETUP.model());
    Map<String, ?> prior = Map.of("gamma", Map.of("shape", 1, "rate", 1));
    Map<String, Object> all = new HashMap<>(settings);
    all.put("priors", Map.of("state_precision", prior, "obs_precision", prior));
    Task task =
        Task.builder(Workloads.catalog().method(method))
            .model(model)
            .settings(all)
            .length(length)
            .build();
    Series series = series(length);
    List<Mark> marks = new ArrayList<>();
    long start = System.nanoTime();
    task.run(
        series,
        key,
        Schedule.every(period),
        estimate -> {
          if (estimate.quantity().equals("state_precision")
              && estimate.estimator().equals(Estimate.POSTERIOR_MEAN)) {
            marks.add(
                new Mark(
                    estimate.step(),
                    (double) (System.nanoTime() - start) / 1e9,
                    model.particleSteps(),
                    estimate.value()));
          }
        });
    return marks;
  }

  /** The nanoseconds of a particle-step of the bare filter, over a few seconds. */
  static double bareFilter(int particles) {
    Workload filter = Workloads.filter(SETUP.model(), SETUP.parameters(), series(1000), particles);
    double[] costs = new double[1_000_000 / particles];
    for (int i = 0; i < costs.length; i++) {
      long start = System.nanoTime();
      filter.run();
      costs[i] = (double) (System.nanoTime() - start) / filter.units();
    }
    Arrays.sort(costs);
    return costs[costs.length / 2];
  }

  private static StoredSeries series(int length) {
    return SETUP.simulate(length, StreamKey.of(1)).stored();
  }
}
