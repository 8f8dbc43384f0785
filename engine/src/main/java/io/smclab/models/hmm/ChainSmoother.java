package io.smclab.models.hmm;

import io.smclab.filter.Filter;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/**
 * The exact forward-only smoother (Cappé 2011; Le Corff and Fort, section 6.3.2, whose printed
 * recursion transposes the moves). A step costs d^4 operations, in d^3 numbers of memory.
 */
final class ChainSmoother implements Smoother {
  private final Layout layout;
  private final ChainFunctional functional;
  private final ChainFilter filter;
  private final Sums counts;
  // Both are padded with zeros to whole groups of three states.
  private final double[] origins;
  // For each state, the sums' expectation given that the chain is now in it.
  private double[][] sums;
  private double[][] spare;

  ChainSmoother(Layout layout, ChainFunctional functional) {
    this.layout = layout;
    this.functional = functional;
    int size = functional.names().size();
    filter = new ChainFilter(layout);
    counts = new Sums(size);
    origins = new double[(layout.states() + 2) / 3 * 3];
    sums = new double[origins.length][size];
    spare = new double[origins.length][size];
  }

  @Override
  public double advance(Step step) {
    if (step.isFirst()) {
      discount(0);
    }
    double increment = Weights.requirePossible(step, filter.advance(step));
    double[][] before = sums;
    sums = spare;
    spare = before;
    for (int to = 0; to < layout.states(); to++) {
      double[] row = sums[to];
      filter.origins(to, origins);
      Arrays.fill(row, 0);
      for (int from = 0; from < origins.length; from += 3) {
        addThree(before, from, row);
      }
      for (int from = 0; from < layout.states(); from++) {
        int index = layout.transition(from, to);
        row[index] += origins[from] * functional.moveTerm(step, index);
      }
      if (!step.isMissing()) {
        functional.addObservation(step, to, row);
      }
    }
    counts.tally(step);
    return increment;
  }

  // Three rows a pass, since loading and storing the target would otherwise set the pace.
  private void addThree(double[][] before, int from, double[] row) {
    double a = origins[from];
    double b = origins[from + 1];
    double c = origins[from + 2];
    double[] x = before[from];
    double[] y = before[from + 1];
    double[] z = before[from + 2];
    for (int k = 0; k < row.length; k++) {
      row[k] = Math.fma(c, z[k], Math.fma(b, y[k], Math.fma(a, x[k], row[k])));
    }
  }

  @Override
  public void discount(double factor) {
    counts.scale(factor);
    for (int state = 0; state < layout.states(); state++) {
      Kernels.scale(factor, sums[state], sums[state], sums[state].length);
    }
  }

  @Override
  public void read(Sums into) {
    into.copyFrom(counts);
    for (int state = 0; state < layout.states(); state++) {
      Kernels.addScaled(filter.mean(state), sums[state], into.values(), sums[state].length);
    }
  }

  @Override
  public Filter filter() {
    return filter;
  }
}
