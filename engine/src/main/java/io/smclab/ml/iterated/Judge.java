package io.smclab.ml.iterated;

import io.smclab.filter.Collapse;
import io.smclab.filter.FilterOptions;
import io.smclab.filter.Filters;
import io.smclab.filter.MeanLikelihood;
import io.smclab.filter.ParticleFilter;
import io.smclab.filter.Weights;
import io.smclab.method.Run;
import io.smclab.model.Step;
import io.smclab.series.StoredSeries;
import java.util.Arrays;

/** Estimates the likelihood at a point by replicated filters, with no perturbation. */
final class Judge {
  static final int PARTICLE_FACTOR = 2;

  /**
   * What the filters found.
   *
   * @param theta the point
   * @param logLikelihood the log of their mean likelihood
   * @param error its Monte Carlo standard error
   * @param spread the standard deviation of one filter's log-likelihood
   */
  record Verdict(double[] theta, double logLikelihood, double error, double spread) {}

  private final Run run;
  private final StoredSeries series;
  private final ParticleFilter filter;
  private final Step step;
  private final Collapse collapse = new Collapse();

  Judge(Run run, StoredSeries series) {
    this.run = run;
    this.series = series;
    int particles = PARTICLE_FACTOR * run.settings().count(IteratedFiltering.PARTICLES);
    filter = new ParticleFilter(run.task().model(), FilterOptions.BOOTSTRAP, particles);
    step = new Step(run.task().model(), run.key().with("judge").stream());
    collapse.watch(filter);
  }

  /** Fails, naming the step, if every filter finds the series impossible. */
  Verdict judge(double[] theta) {
    collapse.clear();
    step.parameters(theta);
    double[] logs = new double[run.settings().count(IteratedFiltering.REPLICATES)];
    Arrays.setAll(logs, r -> Filters.logLikelihood(filter, step, series, run::pulse));
    MeanLikelihood mean = MeanLikelihood.of(logs);
    double value = Weights.requirePossible(step, mean.value());
    double[] possible = Arrays.stream(logs).filter(Double::isFinite).toArray();
    return possible.length < 2
        ? new Verdict(theta, value, Double.NaN, Double.POSITIVE_INFINITY)
        : new Verdict(theta, value, mean.error(), MeanLikelihood.of(possible).spread());
  }

  /** Warns if the weights collapsed at the latest point, and says whether they did. */
  boolean warnOfCollapse() {
    collapse.warn(run, "method exact-mle");
    return collapse.happened();
  }
}
