package io.smclab.bayes;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;
import java.util.Arrays;

/** A segment's start that is the prediction from given states, at one fixed theta. */
final class PredictiveStart implements SegmentStart {
  private final TransitionDensity model;
  private final Cloud last;
  private final double[] theta;
  private final double[] equalWeights;
  private final TransitionMixture mixture;
  private final Cloud parents;
  private int[] chosen = new int[0];

  PredictiveStart(TransitionDensity model, Cloud last, double[] theta) {
    this.model = model;
    this.last = last;
    this.theta = theta;
    equalWeights = new double[last.size()];
    Arrays.fill(equalWeights, 1.0 / last.size());
    mixture = new TransitionMixture(model);
    parents = new Cloud(model.stateSize(), 0);
  }

  @Override
  public void sample(Step step, Cloud first, double[] logDensity) {
    if (chosen.length < first.size()) {
      chosen = new int[first.size()];
    }
    for (int k = 0; k < first.size(); k++) {
      chosen[k] = step.random().index(last.size());
    }
    parents.resize(first.size());
    parents.gather(last, chosen);
    double[] own = step.parameters();
    step.parameters(theta);
    model.sampleTransition(step, parents, first);
    mixture.logDensity(step, last, equalWeights, first, logDensity);
    step.parameters(own);
  }
}
