package io.smclab.exact;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import java.util.Arrays;

/**
 * One transition, from weighted nodes onto a lattice. Rows of the kernel are kept while they hold.
 */
final class LatticeKernel {
  private static final double MOST_ENTRIES = 2e7;

  final Fineness fineness;
  private final Quadrature model;
  private double variance;
  private double spacing;
  private int halfWidth;
  private double[] offsets = new double[0];
  private double[][] rows = new double[0][];
  private double[] rowMeans = new double[0];
  private double[] means = new double[0];
  private int[] starts = new int[0];
  private long firstSource;
  private int sources;
  private long firstTarget;
  private int targets;

  LatticeKernel(Quadrature model, Fineness fineness) {
    this.fineness = fineness;
    this.model = model;
  }

  /** The spacing that resolves both the transition and the observation density. */
  double spacing(Step step) {
    double resolution = fineness.coarsening * model.resolution(step);
    // The curvatures of the two log-densities add.
    return 1
        / Math.sqrt(
            1 / (fineness.spacing * fineness.spacing * model.transitionVariance(step))
                + 1 / (resolution * resolution));
  }

  /** The count as an int, unless it is more than the memory limit allows. */
  static int checkedCount(Step step, double count, double width) {
    if (!(count * width <= MOST_ENTRIES)) {
      throw step.failure("quadrature would need too many nodes");
    }
    return (int) count;
  }

  /**
   * Prepares the transition from {@code nodes}, the first of which has lattice index {@code first}.
   */
  void prepare(Step step, Cloud nodes, long first) {
    firstSource = first;
    sources = nodes.size();
    reset(step);
    model.transitionMeans(step, nodes, means);
    if (!Double.isFinite(Kernels.sum(means, sources))) {
      throw step.failure("the transition's mean is not finite");
    }
    double lowest = Math.rint(Kernels.min(means, sources) / spacing);
    double highest = Math.rint(Kernels.max(means, sources) / spacing);
    targets = checkedCount(step, highest - lowest + offsets.length, 10);
    firstTarget = (long) lowest - halfWidth;
    for (int j = 0; j < sources; j++) {
      double centre = Math.rint(means[j] / spacing);
      starts[j] = (int) (centre - lowest);
      int slot = slot(j);
      if (rowMeans[slot] != means[j]) {
        if (rows[slot] == null || rows[slot].length < offsets.length) {
          rows[slot] = new double[offsets.length];
        }
        Kernels.logNormalDensity(
            offsets, means[j] - centre * spacing, variance, rows[slot], offsets.length);
        Kernels.exp(1, rows[slot], Kernels.log(spacing), rows[slot], offsets.length);
        rowMeans[slot] = means[j];
      }
    }
  }

  private void reset(Step step) {
    if (variance != model.transitionVariance(step) || spacing != spacing(step)) {
      variance = model.transitionVariance(step);
      spacing = spacing(step);
      halfWidth = checkedCount(step, Math.rint(fineness.band * Math.sqrt(variance) / spacing), 10);
      if (offsets.length != 2 * halfWidth + 1) {
        offsets = new double[2 * halfWidth + 1];
      }
      for (int k = 0; k < offsets.length; k++) {
        offsets[k] = (k - halfWidth) * spacing;
      }
      Arrays.fill(rowMeans, Double.NaN);
    }
    checkedCount(step, sources, offsets.length);
    if (rows.length < sources) {
      int capacity = Integer.highestOneBit(sources) * 2;
      rows = new double[capacity][];
      rowMeans = new double[capacity];
      means = new double[capacity];
      starts = new int[capacity];
      Arrays.fill(rowMeans, Double.NaN);
    }
  }

  private int slot(int source) {
    return (int) ((firstSource + source) & (rows.length - 1));
  }

  long firstTarget() {
    return firstTarget;
  }

  int targets() {
    return targets;
  }

  /** Writes the mass that the sources' masses put on each target. */
  void transport(double[] masses, double[] out) {
    Arrays.fill(out, 0, targets, 0);
    for (int j = 0; j < sources; j++) {
      Kernels.addScaled(masses[j], rows[slot(j)], out, starts[j], offsets.length);
    }
  }
}
