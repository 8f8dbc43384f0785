package io.smclab.benchmarks;

import io.smclab.model.Cloud;
import io.smclab.model.Model;
import io.smclab.model.ParameterSpace;
import io.smclab.model.Step;

/** A scalar model that counts the particles it weighs, so that moves are counted as they happen. */
final class CountingModel implements Model {
  private final Model model;
  private long particleSteps;

  CountingModel(Model model) {
    this.model = model;
  }

  long particleSteps() {
    return particleSteps;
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
  public void sampleInitial(Step step, Cloud initial) {
    model.sampleInitial(step, initial);
  }

  @Override
  public void sampleTransition(Step step, Cloud previous, Cloud current) {
    model.sampleTransition(step, previous, current);
  }

  @Override
  public void logObservation(Step step, Cloud current, double[] logDensity) {
    particleSteps += current.size();
    model.logObservation(step, current, logDensity);
  }

  @Override
  public void sampleObservation(Step step, double[] state, double[] observation) {
    model.sampleObservation(step, state, observation);
  }
}
