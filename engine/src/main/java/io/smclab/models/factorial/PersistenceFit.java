package io.smclab.models.factorial;

import static io.smclab.models.factorial.FactorialSources.BETA0;
import static io.smclab.models.factorial.FactorialSources.BETA1;

import io.smclab.model.Constraints;
import io.smclab.numerics.Kernels;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.special.Gamma;

/** The beta prior on the chances b of staying on: its statistics, and its M-step. */
final class PersistenceFit {
  private static final double NO_SPREAD = 1e-9;
  private static final double AT_REST = 1e-7;
  private static final int MOST_STEPS = 200;

  private PersistenceFit() {}

  /** The number of sources, and the sums of log b and log(1 - b). */
  static double[] sampled(List<Source> sources) {
    return sums(sources, source -> source.logStay, source -> source.logLeave);
  }

  /** The mean of {@link #sampled} given the activity. */
  static double[] integrated(List<Source> sources) {
    return sums(
        sources,
        source -> meanLog(source.stayShape, source.leaveShape),
        source -> meanLog(source.leaveShape, source.stayShape));
  }

  private static double meanLog(double shape, double other) {
    return Gamma.digamma(shape) - Gamma.digamma(shape + other);
  }

  private static double[] sums(
      List<Source> sources, ToDoubleFunction<Source> logStay, ToDoubleFunction<Source> logLeave) {
    double[] sums = {sources.size(), 0, 0};
    for (Source source : sources) {
      sums[1] += logStay.applyAsDouble(source);
      sums[2] += logLeave.applyAsDouble(source);
    }
    return sums;
  }

  /** Leaves theta alone where there is no maximum: with no source yet, or one drawn b. */
  static void maximize(double[] sums, Constraints constraints, double[] theta) {
    double logStay = sums[1] / sums[0];
    double logLeave = sums[2] / sums[0];
    if (!(Kernels.exp(logStay) + Kernels.exp(logLeave) < 1 - NO_SPREAD)) {
      return;
    }
    for (int step = 0; step < MOST_STEPS; step++) {
      double a = theta[BETA0];
      double b = theta[BETA1];
      climb(logStay, logLeave, constraints, theta);
      if (Math.abs(theta[BETA0] / a - 1) + Math.abs(theta[BETA1] / b - 1) < AT_REST) {
        return;
      }
    }
  }

  // One Newton step on the concave mean log-density, cut short so that no shape more than halves.
  private static void climb(
      double logStay, double logLeave, Constraints constraints, double[] theta) {
    double a = theta[BETA0];
    double b = theta[BETA1];
    double slopeA = constraints.isFree(BETA0) ? logStay - meanLog(a, b) : 0;
    double slopeB = constraints.isFree(BETA1) ? logLeave - meanLog(b, a) : 0;
    double shared = Gamma.trigamma(a + b);
    double bendA = Gamma.trigamma(a) - shared;
    double bendB = Gamma.trigamma(b) - shared;
    double cross = constraints.isFree(BETA0) && constraints.isFree(BETA1) ? shared : 0;
    double determinant = bendA * bendB - cross * cross;
    if (determinant > 0) {
      double moveA = (bendB * slopeA + cross * slopeB) / determinant;
      double moveB = (bendA * slopeB + cross * slopeA) / determinant;
      double cut = Math.max(1, -2 * Math.min(moveA / a, moveB / b));
      constraints.assign(theta, BETA0, a + moveA / cut);
      constraints.assign(theta, BETA1, b + moveB / cut);
    }
  }
}
