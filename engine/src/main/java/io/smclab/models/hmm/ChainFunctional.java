package io.smclab.models.hmm;

import io.smclab.model.Cloud;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/**
 * Sums laid out like theta, in which a move adds to its own entry of the matrix and to nothing
 * else. The exact smoother uses that sparsity, and the particle smoothers the same terms over a
 * cloud.
 */
abstract class ChainFunctional implements SeparableFunctional {
  final Layout layout;

  ChainFunctional(Layout layout) {
    this.layout = layout;
  }

  /** What a move adds to the sum at {@code index}, which is its entry's index in theta. */
  abstract double moveTerm(Step step, int index);

  /** Adds the terms of the step's observation, made in a given state. */
  abstract void addObservation(Step step, int state, double[] sums);

  /** The same for every particle. */
  abstract void addObservation(Step step, int state, double[] indicators, int n, double[][] sums);

  @Override
  public final int factorCount() {
    return layout.states();
  }

  @Override
  public final void addPrevious(Step step, Cloud previous, double[][] sums, double[][] factors) {
    for (int from = 0; from < layout.states(); from++) {
      System.arraycopy(previous.component(from), 0, factors[from], 0, previous.size());
    }
  }

  @Override
  public final void addCurrent(Step step, double[][] factors, Cloud current, double[][] sums) {
    for (int to = 0; to < layout.states(); to++) {
      double[] there = current.component(to);
      for (int from = 0; from < layout.states(); from++) {
        int index = layout.transition(from, to);
        Kernels.addProduct(
            moveTerm(step, index), factors[from], there, sums[index], current.size());
      }
      if (!step.isMissing()) {
        addObservation(step, to, there, current.size(), sums);
      }
    }
  }
}
