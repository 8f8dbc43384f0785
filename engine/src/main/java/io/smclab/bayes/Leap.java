package io.smclab.bayes;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An independent proposal for one block, from a Student's t fitted to the burn-in. It crosses a
 * curved ridge in one move, where a random walk needs hundreds.
 */
final class Leap {
  private static final double DEGREES = 4;
  private static final int SHORTEST_BURN_IN = 200;
  // Below this, as in many dimensions, the iterations are better spent on the walk.
  private static final double LEAST_ACCEPTANCE = 0.03;

  private final int[] block;
  private final int quarter;
  private final double[] point;
  private final List<double[]> seen = new ArrayList<>();
  private Gaussian fit;
  private double chances;
  private int tries;

  /** A proposal that is never ready if the burn-in is too short to learn from. */
  Leap(int[] block, int burnIn) {
    this.block = block;
    quarter = burnIn < SHORTEST_BURN_IN ? 0 : burnIn / 4;
    point = new double[block.length];
  }

  boolean isReady() {
    return fit != null;
  }

  /** Takes the chain's point, and fits anew after each quarter of the burn-in but the first. */
  void learn(int iteration, double[] coordinates) {
    if (iteration <= quarter || iteration > 4 * quarter) {
      return;
    }
    seen.add(Arrays.stream(block).mapToDouble(k -> coordinates[k]).toArray());
    if (iteration % quarter == 0) {
      double[] weights = new double[seen.size()];
      Arrays.fill(weights, 1);
      boolean useless = iteration == 4 * quarter && chances < LEAST_ACCEPTANCE * tries;
      fit = useless ? null : Gaussian.fit(seen.toArray(double[][]::new), weights);
    }
  }

  /** Notes the log acceptance ratio of a proposal made in the burn-in. */
  void tally(double logRatio) {
    chances += Kernels.exp(Math.min(0, logRatio));
    tries++;
  }

  /** Writes a proposal, and returns log q(from) - log q(to). */
  double propose(RandomStream random, double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
    fit.sampleNoise(random, point);
    double stretch = Math.sqrt(DEGREES / 2 / random.gamma(DEGREES / 2));
    for (int a = 0; a < block.length; a++) {
      to[block[a]] = fit.mean()[a] + stretch * point[a];
    }
    return logKernel(from) - logKernel(to);
  }

  private double logKernel(double[] coordinates) {
    for (int a = 0; a < block.length; a++) {
      point[a] = coordinates[block[a]];
    }
    return -(DEGREES + block.length) / 2 * Kernels.log(1 - 2 * fit.logKernel(point) / DEGREES);
  }
}
