package io.smclab.ml.empirical;

import io.smclab.filter.Collapse;
import io.smclab.filter.ConditionalFilter;
import io.smclab.filter.Trajectory;
import io.smclab.method.Run;
import io.smclab.model.Constraints;
import io.smclab.model.FreeParameters;
import io.smclab.model.Step;
import io.smclab.series.StoredSeries;
import java.util.Map;

/** Lines 3 and 4 of Algorithm 8 in Lindholm and Lindsten: a path by PGAS, then the parameters. */
final class PathChain implements GibbsChain {
  private final PathGibbs model;
  private final StoredSeries series;
  private final FreeParameters drawn;
  private final ConditionalFilter filter;
  private final Step step;
  private final Trajectory path;
  private final Collapse collapse = new Collapse();

  PathChain(PathGibbs model, Run run, double[] theta) {
    this.model = model;
    series = run.stored();
    drawn = Roles.of(run.task()).drawn();
    filter = new ConditionalFilter(model, series, run.settings().count(EmpiricalBayes.PARTICLES));
    step = new Step(model, run.random());
    path = new Trajectory(model.stateSize(), series.size());
    step.parameters(theta);
    filter.initialize(step, path);
  }

  @Override
  public void sweep(double[] theta) {
    step.parameters(theta);
    filter.sweep(step, path);
    model.sampleParameters(path, series, drawn, step.random(), theta);
  }

  @Override
  public double[] statistics(double[] theta) {
    return model.priorStatistics(theta);
  }

  @Override
  public void maximize(double[] statistics, Constraints constraints, double[] theta) {
    model.maximizePrior(statistics, constraints, theta);
  }

  @Override
  public Map<String, Double> measures() {
    return Map.of(EmpiricalBayes.OVERLAP, filter.overlap());
  }

  /** The weights are watched only past the burn-in. */
  @Override
  public void keep() {
    collapse.watch(filter);
  }

  @Override
  public void report(Run run, long at, double[] theta) {
    collapse.warn(run, "many more particles");
  }
}
