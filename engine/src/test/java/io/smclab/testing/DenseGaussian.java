package io.smclab.testing;

import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** The law of x_0..x_T given y in a linear Gaussian model, from its joint precision matrix. */
public final class DenseGaussian {
  private final RealVector mean;
  private final RealMatrix covariance;
  private final double logLikelihood;

  /** An initial variance of infinity is the diffuse start: y_1 is given, and x_0 plays no part. */
  public DenseGaussian(double phi, double q, double r, double initialVariance, double... y) {
    boolean diffuse = Double.isInfinite(initialVariance);
    RealMatrix precision = MatrixUtils.createRealMatrix(y.length + 1, y.length + 1);
    RealVector shift = new ArrayRealVector(y.length + 1);
    precision.setEntry(0, 0, diffuse ? 1 : 1 / initialVariance);
    double constant = Math.log(diffuse ? 1 : initialVariance);
    for (int t = 1; t <= y.length; t++) {
      if (diffuse && t == 1) {
        constant -= Math.log(2 * Math.PI);
      } else {
        precision.addToEntry(t - 1, t - 1, phi * phi / q);
        precision.addToEntry(t, t, 1 / q);
        precision.addToEntry(t - 1, t, -phi / q);
        precision.addToEntry(t, t - 1, -phi / q);
        constant += Math.log(q);
      }
      if (!Double.isNaN(y[t - 1])) {
        precision.addToEntry(t, t, 1 / r);
        shift.setEntry(t, y[t - 1] / r);
        constant += Math.log(2 * Math.PI * r) + y[t - 1] * y[t - 1] / r;
      }
    }
    LUDecomposition factors = new LUDecomposition(precision);
    covariance = factors.getSolver().getInverse();
    mean = covariance.operate(shift);
    logLikelihood = (shift.dotProduct(mean) - constant - Math.log(factors.getDeterminant())) / 2;
  }

  /** log p(y). */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** E[x_t | y]. */
  public double mean(int t) {
    return mean.getEntry(t);
  }

  /** E[x_s x_t | y]. */
  public double product(int s, int t) {
    return covariance.getEntry(s, t) + mean(s) * mean(t);
  }
}
