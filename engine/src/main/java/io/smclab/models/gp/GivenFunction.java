package io.smclab.models.gp;

import io.smclab.model.Cloud;
import io.smclab.model.GaussianTransition;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Step;

/** The model at the sampler's current f, which is what particle Gibbs sees. It serves one run. */
final class GivenFunction implements GaussianTransition {
  private final GpStateSpace model;
  private final WeightRegression regression;

  GivenFunction(GpStateSpace model, WeightRegression regression) {
    this.model = model;
    this.regression = regression;
  }

  @Override
  public String name() {
    return model.name();
  }

  @Override
  public String description() {
    return model.description();
  }

  @Override
  public ParameterSpace parameters() {
    return model.parameters();
  }

  @Override
  public double initialMean(Step step) {
    return 0;
  }

  @Override
  public double initialVariance(Step step) {
    return model.initialVariance();
  }

  @Override
  public void transitionMeans(Step step, Cloud previous, double[] means) {
    model
        .basis()
        .evaluate(
            regression.weights(),
            regression.count(),
            previous.values(),
            means,
            previous.size(),
            step);
  }

  @Override
  public double transitionVariance(Step step) {
    return step.parameter(GpStateSpace.STATE_VAR);
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    model.logObservation(step, current, logDensity);
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    model.sampleObservation(step, state, observation);
  }
}
