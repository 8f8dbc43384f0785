package io.smclab.ml;

import io.smclab.method.Run;
import io.smclab.model.FreeParameters;
import io.smclab.numerics.Kernels;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The shape of a log-likelihood at an estimate, on the unconstrained scale.
 *
 * @param covariance the inverse of the observed information
 * @param toMaximum the Newton step
 * @param noise the Monte Carlo error of that step, in standard errors
 */
record Curvature(RealMatrix covariance, RealVector toMaximum, double noise) {
  // On the log or logit scale, an error this large leaves a factor of 20,000 open.
  private static final double UNINFORMED = 5;

  /** Standard errors by the delta method, or NaN with a warning where there are none. */
  static double[] standardErrors(Run run, double[] theta, Optional<Curvature> curvature) {
    double[] errors = new double[theta.length];
    if (curvature.isEmpty()) {
      run.warn(
          "the likelihood has no strict maximum at the estimate, so there are no standard errors");
      Arrays.fill(errors, Double.NaN);
      return errors;
    }
    FreeParameters free = run.task().free();
    RealMatrix covariance = curvature.get().covariance;
    if (IntStream.range(0, free.dimension())
        .anyMatch(
            k -> !free.isLocation(k) && covariance.getEntry(k, k) > UNINFORMED * UNINFORMED)) {
      run.warn("a parameter is near the edge of its range, where standard errors mean little");
    }
    double[] slopes = new double[free.dimension()];
    for (int i : free.indices()) {
      double[] unit = new double[theta.length];
      unit[i] = 1;
      free.pullBack(theta, unit, slopes);
      errors[i] = Math.sqrt(Kernels.dot(slopes, covariance.operate(slopes), slopes.length));
    }
    return errors;
  }

  /** The largest element of the Newton step, in standard errors. */
  double distance() {
    return IntStream.range(0, toMaximum.getDimension())
        .mapToDouble(k -> Math.abs(toMaximum.getEntry(k)) / Math.sqrt(covariance.getEntry(k, k)))
        .max()
        .orElse(0);
  }
}
