package io.smclab.models.hmm;

import io.smclab.model.ParameterSpace;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.List;
import java.util.stream.IntStream;

/** The derivatives of the complete log-likelihood, each entry of the matrix taken on its own. */
final class ChainScore extends ChainFunctional {
  private final ParameterSpace space;

  ChainScore(Layout layout, ParameterSpace space) {
    super(layout);
    this.space = space;
  }

  @Override
  public List<String> names() {
    return IntStream.range(0, space.size()).mapToObj(space::elementName).toList();
  }

  // A move of probability zero is never made.
  @Override
  double moveTerm(Step step, int index) {
    double probability = step.parameter(index);
    return probability >= Double.MIN_NORMAL ? 1 / probability : 0;
  }

  @Override
  void addObservation(Step step, int state, double[] sums) {
    double slope = levelTerm(step, state);
    sums[layout.level(state)] += slope;
    sums[layout.variance()] += varianceTerm(step, slope);
  }

  @Override
  void addObservation(Step step, int state, double[] indicators, int n, double[][] sums) {
    double slope = levelTerm(step, state);
    Kernels.addScaled(slope, indicators, sums[layout.level(state)], n);
    Kernels.addScaled(varianceTerm(step, slope), indicators, sums[layout.variance()], n);
  }

  private double levelTerm(Step step, int state) {
    return (step.y() - step.parameter(layout.level(state))) / step.parameter(layout.variance());
  }

  private double varianceTerm(Step step, double levelTerm) {
    return 0.5 * (levelTerm * levelTerm - 1 / step.parameter(layout.variance()));
  }
}
