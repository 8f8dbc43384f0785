package io.smclab.ml.empirical;

import io.smclab.method.Estimate;
import io.smclab.method.Run;
import io.smclab.ml.empirical.internal.Moments;
import io.smclab.model.Constraints;
import io.smclab.model.NumericalFailure;
import io.smclab.model.ParameterSpace;
import io.smclab.numerics.Kernels;
import io.smclab.series.StoredSeries;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One run of Algorithm 8 in Lindholm and Lindsten: sweep, average the statistics, maximise. */
final class Learner {
  private static final double MOST_OVERLAP = 0.9; // the paper's threshold, in its section V-B

  private final Run run;
  private final Phases phases;
  private final Roles roles;
  private final double[] theta;
  private final Constraints constraints;
  private final GibbsChain chain;
  private final Moments draws;
  private final Map<String, Moments> measures = new TreeMap<>();
  private final Trend trend;
  private double[] running;
  private double[] averaged;

  Learner(Run run) {
    this.run = run;
    phases = Phases.of(run.settings());
    roles = Roles.of(run.task());
    theta = run.start();
    constraints = new Constraints(roles.learned(), theta);
    chain = ((Hierarchical) run.task().model()).startChain(run, theta.clone());
    draws = new Moments(theta.length);
    trend = new Trend(phases.burnIn() + 1, phases.iterations());
    StoredSeries series = run.stored();
    if (IntStream.range(0, series.width())
        .allMatch(c -> Arrays.stream(series.column(c)).allMatch(Double::isNaN))) {
      throw new NumericalFailure("every observation is missing");
    }
  }

  void run() {
    for (long k = 1; k <= phases.iterations(); k++) {
      chain.sweep(theta);
      boolean kept = k > phases.burnIn();
      Map<String, Double> latest = kept || run.wants(k) ? chain.measures() : Map.of();
      if (kept) {
        keep(latest);
      }
      if (roles.learns() && k > phases.warmUp()) {
        learn(k);
      }
      if (run.wants(k)) {
        report(k, latest);
      }
      run.pulse();
    }
    chain.report(run, phases.iterations(), theta);
    diagnose();
  }

  private void keep(Map<String, Double> latest) {
    chain.keep();
    draws.add(run.task().relabelled(theta));
    latest.forEach(
        (name, value) ->
            measures.computeIfAbsent(name, unused -> new Moments(1)).add(new double[] {value}));
  }

  private void learn(long k) {
    double[] statistics = chain.statistics(theta);
    if (!Arrays.stream(statistics).allMatch(Double::isFinite)) {
      throw new NumericalFailure(
          "the prior's statistics are not finite at iteration "
              + k
              + " ("
              + roles.learned().space().describe(theta)
              + ")");
    }
    running = blend(running, phases.stepSize(k), statistics);
    if (k > phases.burnIn()) {
      averaged = blend(averaged, 1.0 / (double) (k - phases.burnIn()), statistics);
    }
    chain.maximize(running, constraints, theta);
    trend.observe(k, theta);
  }

  private static double[] blend(double[] mean, double weight, double[] latest) {
    if (mean == null) {
      return latest.clone();
    }
    Kernels.linear(1 - weight, mean, weight, latest, 0, mean, mean.length);
    return mean;
  }

  private void report(long k, Map<String, Double> latest) {
    run.recordParameters(k, Estimate.PLAIN, theta);
    new TreeMap<>(latest).forEach((name, value) -> run.record(k, name, Estimate.PLAIN, value));
    if (k <= phases.burnIn()) {
      return;
    }
    ParameterSpace space = roles.learned().space();
    if (roles.learns()) {
      double[] estimate = theta.clone();
      chain.maximize(averaged, constraints, estimate);
      double[] shown = run.task().relabelled(estimate);
      for (int i : roles.learned().indices()) {
        run.record(k, space.elementName(i), Estimate.AVERAGED, shown[i]);
      }
    }
    for (int i : roles.drawn().indices()) {
      draws.record(run, k, i, space.elementName(i));
    }
    measures.forEach((name, moments) -> moments.record(run, k, 0, name));
  }

  private void diagnose() {
    Moments overlap = measures.get(EmpiricalBayes.OVERLAP);
    if (overlap != null && overlap.mean(0) > MOST_OVERLAP) {
      run.warn(
          "a sweep keeps over 90% of the path before it, so the sampler barely moves: raise particles");
    }
    for (String name : constraints.onEdge(theta)) {
      run.warn(
          name
              + " ended on the edge of its allowed set: the marginal likelihood may have no interior maximum");
    }
    for (int i : roles.learned().indices()) {
      if (trend.persists(i)) {
        run.warn(
            roles.learned().space().elementName(i)
                + " is still drifting: raise iterations or unit_steps. If it drifts on, the marginal likelihood has no interior maximum");
      }
    }
  }
}
