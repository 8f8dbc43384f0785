package io.smclab.exact;

import io.smclab.filter.Filter;
import io.smclab.filter.Smoother;
import io.smclab.filter.Weights;
import io.smclab.model.SeparableFunctional;
import io.smclab.model.Step;
import io.smclab.model.Sums;
import io.smclab.numerics.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * The forward-only smoother on the lattice: for each node, the sums' expectation given that state.
 */
final class LatticeSmoother implements Smoother {
  private final SeparableFunctional functional;
  private final LatticeKernel kernel;
  private final LatticeFilter filter;
  private final Sums counts;
  private final double[][] sums;
  private final double[][] factors;
  private double[] transported = new double[0];

  LatticeSmoother(Quadrature model, SeparableFunctional functional) {
    this.functional = functional;
    kernel = new LatticeKernel(model, Fineness.FULL);
    filter = new LatticeFilter(model, kernel);
    counts = new Sums(functional.names().size());
    sums = new double[functional.names().size()][0];
    factors = new double[functional.factorCount()][0];
  }

  @Override
  public double advance(Step step) {
    if (step.isFirst()) {
      filter.start(step);
      counts.clear();
      clear();
    }
    double increment;
    if (step.isDiffuse()) {
      increment = filter.move(step);
      clear();
    } else {
      functional.addPrevious(step, filter.nodes(), sums, factors);
      weigh(sums);
      weigh(factors);
      increment = Weights.requirePossible(step, filter.move(step));
      if (transported.length < kernel.targets()) {
        transported = new double[2 * kernel.targets()];
      }
      carry(sums);
      carry(factors);
    }
    functional.addCurrent(step, factors, filter.nodes(), sums);
    counts.tally(step);
    return increment;
  }

  private void clear() {
    for (double[][] rows : List.of(sums, factors)) {
      Arrays.setAll(rows, k -> new double[filter.nodes().size()]);
    }
  }

  private void weigh(double[][] rows) {
    for (double[] row : rows) {
      Kernels.multiply(row, filter.masses(), row, filter.nodes().size());
    }
  }

  private void carry(double[][] rows) {
    for (int k = 0; k < rows.length; k++) {
      kernel.transport(rows[k], transported);
      if (rows[k].length < filter.nodes().size()) {
        rows[k] = new double[2 * filter.nodes().size()];
      }
      filter.condition(transported, rows[k]);
    }
  }

  @Override
  public void discount(double factor) {
    counts.scale(factor);
    for (double[] row : sums) {
      Kernels.scale(factor, row, row, filter.nodes().size());
    }
  }

  @Override
  public void read(Sums into) {
    into.copyFrom(counts);
    Kernels.dots(filter.masses(), sums, into.values(), filter.nodes().size());
  }

  @Override
  public Filter filter() {
    return filter;
  }
}
