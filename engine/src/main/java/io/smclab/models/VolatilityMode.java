package io.smclab.models;

import static io.smclab.models.Autoregression.OBS_VAR;
import static io.smclab.models.Autoregression.PHI;
import static io.smclab.models.Autoregression.STATE_VAR;

import io.smclab.model.Cloud;
import io.smclab.model.Step;
import io.smclab.numerics.Kernels;

/**
 * The volatility model's proposal and look-ahead, both built on the mode of p(x_t | x_{t-1}, y_t)
 * (Olsson, Cappé, Douc and Moulines, Example 5.2). With q = state_var and a = phi x_{t-1} - q / 2,
 * the mode is a + w and the curvature (1 + w) / q, where w e^w = q y^2 exp(-a) / (2 obs_var).
 */
final class VolatilityMode {
  // log of sqrt(2 pi) times Student's density with five degrees of freedom at 0
  private static final double LOG_PEAK_RATIO =
      StrictMath.log(Math.sqrt(2 * Math.PI) * 8 / (3 * Math.PI * Math.sqrt(5)));
  private static final double LOG_ARGUMENT_LIMIT = 700;
  private static final double LOG_ARGUMENT_FLOOR = -30;

  private VolatilityMode() {}

  /** Student's t with five degrees of freedom, centred on the mode and scaled by the curvature. */
  static void propose(Step step, Cloud previous, Cloud current, double[] logRatio) {
    int n = current.size();
    double q = step.parameter(STATE_VAR);
    double phi = step.parameter(PHI);
    double[] w = lambert(step, previous);
    double[] t = step.scratch(1, n);
    double[] tails = step.scratch(2, n);
    double[] x = current.values();
    // A chi-square with five degrees of freedom: a squared normal and twice two exponentials.
    step.random().normals(t, n);
    step.random().exponentials(x, n);
    step.random().exponentials(tails, n);
    Kernels.linear(2, x, 2, tails, 0, tails, n);
    Kernels.addProduct(1, t, t, tails, n);
    step.random().normals(t, n);
    for (int i = 0; i < n; i++) {
      double squareOverFive = t[i] * t[i] / tails[i];
      double shift = w[i] - q / 2 + t[i] * Math.sqrt(5 * q / (tails[i] * (1 + w[i])));
      double cube = (1 + squareOverFive) * (1 + squareOverFive) * (1 + squareOverFive);
      x[i] = phi * previous.values()[i] + shift;
      t[i] = shift * shift;
      tails[i] = cube * cube / (1 + w[i]);
    }
    Kernels.log(tails, tails, n);
    Kernels.linear(-0.5 / q, t, 0.5, tails, -LOG_PEAK_RATIO, logRatio, n);
  }

  /** Laplace's approximation of log p(y_t | x_{t-1}), up to a constant. */
  static void logLookAhead(Step step, Cloud previous, double[] logWeights) {
    int n = previous.size();
    double q = step.parameter(STATE_VAR);
    double[] w = lambert(step, previous);
    Kernels.linear(1, w, 1, logWeights, n);
    Kernels.log(logWeights, logWeights, n);
    Kernels.linear(
        -0.5, logWeights, -0.5 * step.parameter(PHI), previous.values(), 0, logWeights, n);
    Kernels.quadratic(w, -1, -0.5 / q, 0, w, n);
    Kernels.addScaled(1, w, logWeights, n);
  }

  // Lambert's W: Winitzki's approximation, good to 2%, and one Newton step.
  private static double[] lambert(Step step, Cloud previous) {
    int n = previous.size();
    double q = step.parameter(STATE_VAR);
    double[] w = step.scratch(0, n);
    double[] logArgument = step.scratch(1, n);
    double[] logs = step.scratch(2, n);
    double offset =
        StochasticVolatility.logSquare(step.y())
            + Kernels.log(q / (2 * step.parameter(OBS_VAR)))
            + q / 2;
    Kernels.linear(-step.parameter(PHI), previous.values(), offset, logArgument, n);
    for (int i = 0; i < n; i++) {
      logArgument[i] = Math.min(LOG_ARGUMENT_LIMIT, Math.max(LOG_ARGUMENT_FLOOR, logArgument[i]));
    }
    Kernels.exp(logArgument, w, n);
    Kernels.linear(1, w, 1, w, n);
    Kernels.log(w, w, n);
    Kernels.linear(1, w, 1, logs, n);
    Kernels.log(logs, logs, n);
    for (int i = 0; i < n; i++) {
      w[i] *= 1 - logs[i] / (2 + w[i]);
    }
    Kernels.log(w, logs, n);
    for (int i = 0; i < n; i++) {
      w[i] *= (1 + logArgument[i] - logs[i]) / (1 + w[i]);
    }
    return w;
  }
}
