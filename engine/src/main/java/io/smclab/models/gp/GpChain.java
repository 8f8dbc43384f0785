package io.smclab.models.gp;

import static io.smclab.models.gp.GpStateSpace.LENGTH_SCALE;
import static io.smclab.models.gp.GpStateSpace.OBS_VAR;
import static io.smclab.models.gp.GpStateSpace.SIGNAL_VAR;
import static io.smclab.models.gp.GpStateSpace.STATE_VAR;

import io.smclab.filter.Collapse;
import io.smclab.filter.ConditionalFilter;
import io.smclab.filter.Trajectory;
import io.smclab.method.Run;
import io.smclab.ml.empirical.EmpiricalBayes;
import io.smclab.ml.empirical.GibbsChain;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.Step;
import io.smclab.models.internal.NoisePrior;
import io.smclab.series.StoredSeries;
import java.util.Map;

/** The sweep of Algorithm 10 in Lindholm and Lindsten: a path by PGAS, then f and the noises. */
final class GpChain implements GibbsChain {
  // The spectrum at the highest frequency is then about a hundredth of its peak.
  private static final double RESOLVED_PHASE = 3;

  private final SineBasis basis;
  private final NoisePrior noise;
  private final FreeParameters free;
  private final double[] y;
  private final WeightRegression regression;
  private final SpectrumFit spectrum;
  private final FunctionSummary summary;
  private final ConditionalFilter filter;
  private final Collapse collapse = new Collapse();
  private final Step step;
  private final Trajectory path;
  private boolean learnsLengthScale;

  GpChain(GpStateSpace model, Run run, FunctionSummary summary, double[] theta) {
    StoredSeries series = run.stored();
    this.summary = summary;
    basis = model.basis();
    noise = model.noisePrior();
    free = run.task().free();
    y = series.column(0);
    regression = new WeightRegression(basis);
    spectrum =
        EmpiricalBayes.usesSampledStatistics(run)
            ? new SampledSpectrumFit(basis, run.random())
            : new IntegratedSpectrumFit(basis);
    GivenFunction given = new GivenFunction(model, regression);
    filter = new ConditionalFilter(given, series, run.settings().count(EmpiricalBayes.PARTICLES));
    step = new Step(given, run.random());
    path = new Trajectory(1, y.length);
    double[] x = path.component(0);
    for (int t = 1; t <= y.length; t++) {
      x[t] = Double.isNaN(y[t - 1]) ? x[t - 1] : y[t - 1];
    }
    regression.fit(x, theta[LENGTH_SCALE], theta[SIGNAL_VAR]);
    regression.drawWeights(theta[STATE_VAR], run.random());
  }

  @Override
  public void sweep(double[] theta) {
    step.parameters(theta);
    filter.sweep(step, path);
    double[] x = path.component(0);
    regression.fit(x, theta[LENGTH_SCALE], theta[SIGNAL_VAR]);
    if (free.contains(STATE_VAR)) {
      theta[STATE_VAR] = noise.draw(y.length, regression.residualSquares(), step.random());
    }
    regression.drawWeights(theta[STATE_VAR], step.random());
    if (free.contains(OBS_VAR)) {
      theta[OBS_VAR] = drawObservationVariance(x);
    }
  }

  private double drawObservationVariance(double[] x) {
    int count = 0;
    double squares = 0;
    for (int t = 1; t <= y.length; t++) {
      double residual = y[t - 1] - x[t];
      if (!Double.isNaN(residual)) {
        count++;
        squares += residual * residual;
      }
    }
    return noise.draw(count, squares, step.random());
  }

  @Override
  public double[] statistics(double[] theta) {
    return spectrum.statistics(regression, theta);
  }

  @Override
  public void maximize(double[] statistics, Constraints constraints, double[] theta) {
    learnsLengthScale = constraints.isFree(LENGTH_SCALE);
    spectrum.maximize(statistics, constraints, theta);
  }

  @Override
  public Map<String, Double> measures() {
    return Map.of(EmpiricalBayes.OVERLAP, filter.overlap());
  }

  @Override
  public void keep() {
    collapse.watch(filter);
    summary.add(regression, step);
  }

  @Override
  public void report(Run run, long last, double[] theta) {
    collapse.warn(run, "many more particles");
    summary.report(run, last);
    // It moves too little for the test of drift to see.
    if (learnsLengthScale && EmpiricalBayes.usesSampledStatistics(run)) {
      run.warn(
          "sampled statistics hold length_scale near its start unless the basis is very small: compare with statistics: integrated");
    }
    if (theta[LENGTH_SCALE] * basis.frequency(basis.size() - 1) < RESOLVED_PHASE) {
      run.warn(
          "the basis is too coarse for this length scale: raise model_options.basis_functions, or narrow model_options.half_width");
    }
    if (theta[LENGTH_SCALE] > basis.halfWidth() / 2) {
      run.warn(
          "the length scale is over half of model_options.half_width, so the edges of the box shape the prior on f: widen the box");
    }
  }
}
