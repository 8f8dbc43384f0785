package io.smclab.models.gp;

import io.smclab.model.Step;
import io.smclab.numerics.Kernels;
import org.hipparchus.util.FastMath;

/**
 * The reduced-rank form of a Gaussian process with a squared-exponential covariance: the functions
 * sin(pi j (x + L) / 2L) / sqrt(L) for j from 1, zero outside the box, with independent weights.
 *
 * @param halfWidth L
 * @param size the number of functions
 */
record SineBasis(double halfWidth, int size) {
  // The spectrum is floored, so that the square of a weight never underflows.
  private static final double SMALLEST_LOG_VARIANCE = -600;
  private static final double NEGLIGIBLE_LOG_RATIO = -40;

  double frequency(int index) {
    return Math.PI * (index + 1) / (2 * halfWidth);
  }

  /** The log of the spectral density, which is a weight's prior variance over the state's. */
  double logSpectrum(int index, double lengthScale, double signalVar) {
    double phase = lengthScale * frequency(index);
    return Math.max(
        SMALLEST_LOG_VARIANCE,
        Kernels.log(signalVar * Math.sqrt(2 * Math.PI) * lengthScale) - phase * phase / 2);
  }

  /** The number of leading functions whose variance is not lost in rounding beside the first's. */
  int significant(double lengthScale) {
    double unit = lengthScale * frequency(0);
    return (int) Math.min(size, Math.sqrt(1 - 2 * NEGLIGIBLE_LOG_RATIO / (unit * unit)) + 1);
  }

  /** Writes the first {@code count} functions at x. */
  void features(double x, double[] out, int count) {
    double cosine = cosine(x);
    double before = 0;
    double latest = first(cosine);
    for (int j = 0; j < count; j++) {
      out[j] = latest;
      latest = 2 * cosine * latest - before;
      before = out[j];
    }
  }

  /** Writes the sum of {@code count} weighted functions at n points, by Clenshaw's recurrence. */
  void evaluate(double[] weights, int count, double[] x, double[] out, int n, Step workspace) {
    double[] cosines = workspace.scratch(0, n);
    double[] latest = workspace.scratch(1, n);
    double[] before = workspace.scratch(2, n);
    for (int i = 0; i < n; i++) {
      cosines[i] = cosine(x[i]);
      latest[i] = 0;
      before[i] = 0;
    }
    for (int j = count - 1; j >= 0; j--) {
      double weight = weights[j];
      for (int i = 0; i < n; i++) {
        before[i] = weight + 2 * cosines[i] * latest[i] - before[i];
      }
      double[] spare = latest;
      latest = before;
      before = spare;
    }
    for (int i = 0; i < n; i++) {
      out[i] = latest[i] * first(cosines[i]);
    }
  }

  // FastMath is pure Java, so its bits are the same everywhere.
  private double cosine(double x) {
    return Math.abs(x) < halfWidth ? -FastMath.sin(frequency(0) * x) : 1;
  }

  private double first(double cosine) {
    return Math.sqrt((1 - cosine) * (1 + cosine) / halfWidth);
  }
}
