package io.smclab.smoother;

import io.smclab.filter.Weights;
import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.model.TransitionDensity;

/** Draws predecessors from the backward kernel, proposing them by their filter weights. */
abstract class BackwardSampler {
  private final TransitionDensity model;
  private final WeightTable table = new WeightTable();
  private final Cloud candidates;
  Cloud previous;
  double[] weights;
  int[] proposed = new int[0];
  double[] logProposed = new double[0];

  BackwardSampler(TransitionDensity model) {
    this.model = model;
    candidates = new Cloud(model.stateSize(), 0);
  }

  /** Takes the previous particles and their filter weights, by reference. */
  final void prepare(Cloud particles, double[] filterWeights) {
    previous = particles;
    weights = filterWeights;
    table.prepare(filterWeights, particles.size());
  }

  /** Replaces {@code indices[i]}, a predecessor of target i such as its parent, by a new draw. */
  abstract void draw(Step step, Cloud targets, int[] indices);

  /** Whether a draw ignores the predecessor that it replaces. */
  abstract boolean isIndependent();

  /** Fills {@link #proposed} and {@link #logProposed} for every target. */
  final void propose(Step step, Cloud targets) {
    int n = targets.size();
    proposed = Rows.reserve(proposed, n);
    logProposed = Rows.reserve(logProposed, n);
    table.draw(step.random(), proposed, n);
    logTransition(step, proposed, targets, logProposed);
  }

  final void logTransition(Step step, int[] indices, Cloud targets, double[] out) {
    candidates.resize(targets.size());
    candidates.gather(previous, indices);
    model.logTransition(step, candidates, targets, out);
    Weights.total(step, out, targets.size()); // fails on a NaN
  }
}
