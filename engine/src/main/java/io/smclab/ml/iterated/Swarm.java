package io.smclab.ml.iterated;

import io.smclab.model.Cloud;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;
import java.util.Arrays;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The parameters of one start's particles, and the random walk that moves them.
 *
 * <p>A pass of the walk adds a multiple h of the swarm's own covariance, and a pass of the data
 * adds the information I to its inverse. They balance at a covariance of h / I, so the walk takes
 * the size and the shape of the likelihood's peak, and h is a temperature. Resampling also thins
 * the swarm by chance, and would freeze it. So a tracer walks along that the model never sees: what
 * it loses is lost by chance alone, and the walk makes up that share too.
 */
final class Swarm {
  private static final double FIRST_SD = 0.5;
  // The share of the walk's variance that carries over to the next pass.
  private static final double INERTIA = 0.5;
  private static final double SMALLEST_RATIO = 1e-12;

  private final int dimension;
  private final int initialCount;
  private final int n;
  // The coordinates, and then the tracer.
  private final Cloud members;
  private final double[] centre;
  // Averages over the current pass.
  private final double[] mean;
  private final double[][] covariance;
  private RealMatrix walk;
  private double[][] root;

  Swarm(Chart chart, double[] start, int particles) {
    dimension = chart.dimension();
    initialCount = chart.initialCount();
    n = particles;
    members = workSpace(dimension, n);
    members.fill(Arrays.copyOf(start, dimension + 1));
    centre = new double[dimension + 1];
    mean = start.clone();
    covariance = new double[dimension + 1][dimension + 1];
    setWalk(MatrixUtils.createRealIdentityMatrix(dimension).scalarMultiply(FIRST_SD * FIRST_SD));
  }

  /** Room for the calls that need it, which all swarms may share. */
  static Cloud workSpace(int dimension, int particles) {
    return new Cloud(dimension + 1, particles);
  }

  /** The mean of the members, averaged over the latest pass. */
  double[] mean() {
    return mean;
  }

  void read(int member, double[] point) {
    for (int k = 0; k < dimension; k++) {
      point[k] = members.component(k)[member];
    }
  }

  /**
   * Makes one of a pass's moves. The coordinates that enter only the start take their whole step in
   * the first, and the triangular root lets the others follow them along any ridge.
   *
   * @param block how many neighbours take the same step
   */
  void move(RandomStream random, boolean first, int moves, int block, Cloud work) {
    if (first) {
      Arrays.fill(mean, 0);
      for (double[] row : covariance) {
        Arrays.fill(row, 0);
      }
    }
    double share = Math.sqrt(1.0 / moves);
    double[] noise = work.values();
    for (int j = first ? 0 : initialCount; j < dimension; j++) {
      random.normals(noise, (n - 1) / block + 1);
      for (int i = n - 1; block > 1 && i > 0; i--) {
        noise[i] = noise[i / block];
      }
      for (int k = j; k < dimension; k++) {
        Kernels.addScaled(
            root[k][j] * (j < initialCount ? 1 : share), noise, members.component(k), n);
      }
    }
    random.addNormals(1, members.component(dimension), share, members.component(dimension), n);
  }

  /** Keeps the chosen members, and adds them to the averages of the pass. */
  void select(int[] chosen, int moves, Cloud work) {
    work.gather(members, chosen);
    members.copyFrom(work);
    for (int k = 0; k <= dimension; k++) {
      double[] deviations = work.component(k);
      centre[k] = Kernels.sum(deviations, n) / n;
      Kernels.linear(1, deviations, -centre[k], deviations, n);
      for (int j = 0; j <= k; j++) {
        covariance[k][j] += Kernels.dot(deviations, work.component(j), n) / n / moves;
        covariance[j][k] = covariance[k][j];
      }
    }
    Kernels.addScaled(1.0 / moves, centre, mean, dimension);
  }

  /** Sets the next pass's walk from the latest pass, with no direction's sd above the limit. */
  void adapt(double temperature, double largestSd) {
    double tracer = covariance[dimension][dimension];
    RealMatrix wanted = walk;
    if (tracer > SMALLEST_RATIO) {
      double loss = 1 / tracer;
      // Where chance moves the swarm much, as on a long series, it must stay warm enough to return.
      double warmth = Math.max(temperature, Math.min(1, loss * loss));
      wanted =
          MatrixUtils.createRealMatrix(covariance)
              .getSubMatrix(0, dimension - 1, 0, dimension - 1)
              .scalarMultiply(warmth + loss);
    }
    var axes =
        new EigenDecompositionSymmetric(
            walk.scalarMultiply(INERTIA).add(wanted.scalarMultiply(1 - INERTIA)));
    double[] variances = axes.getEigenvalues();
    double top = Math.min(largestSd * largestSd, Kernels.max(variances, dimension));
    Arrays.setAll(variances, k -> Math.max(SMALLEST_RATIO * top, Math.min(top, variances[k])));
    RealMatrix limited =
        axes.getV()
            .multiply(MatrixUtils.createRealDiagonalMatrix(variances))
            .multiply(axes.getVT());
    setWalk(limited.add(limited.transpose()).scalarMultiply(0.5));
  }

  private void setWalk(RealMatrix variance) {
    walk = variance;
    root = new CholeskyDecomposition(variance, 0, 0).getL().getData();
  }
}
