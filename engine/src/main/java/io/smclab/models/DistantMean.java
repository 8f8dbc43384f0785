package io.smclab.models;

import io.smclab.numerics.Kernels;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Warns of a mean that an autoregression about zero would hardly give. A persistent one also stays
 * on one side for long, but it wanders, so the mean is measured against that of 16 to 31 batches.
 */
final class DistantMean extends WholeSeriesCheck {
  private static final int MOST_BATCHES = 32;
  private static final double SQUARED_T = 25;
  // Over n steps, a state with a memory of m >> n has a squared mean of about 3 m / n times its
  // variance about that mean. This keeps false alarms near 1% for m = 100.
  private static final double MEMORY_ALLOWANCE = 600;

  private final double[] sums = new double[MOST_BATCHES];
  private int batches;
  private long batchLength = 1;
  private double open;

  DistantMean(Consumer<String> warnings) {
    super(warnings);
  }

  @Override
  void add(double y) {
    open += y;
    if (count == (batches + 1) * batchLength) {
      sums[batches++] = open;
      open = 0;
    }
    if (batches == MOST_BATCHES) {
      batches /= 2;
      batchLength *= 2;
      for (int b = 0; b < batches; b++) {
        sums[b] = sums[2 * b] + sums[2 * b + 1];
      }
    }
  }

  @Override
  Optional<String> fault() {
    double total = Kernels.sum(sums, batches);
    double mean = total / batches;
    double spread = 0;
    double changes = 0;
    for (int b = 0; b < batches; b++) {
      spread += (sums[b] - mean) * (sums[b] - mean);
      changes += b == 0 ? 0 : (sums[b] - sums[b - 1]) * (sums[b] - sums[b - 1]);
    }
    // (1 + r) / (1 - r), for the batches' correlation r by von Neumann's ratio.
    double inflation = changes > 0 ? Math.max(1, 4 * spread / changes - 1) : 1;
    double bound =
        inflation * (SQUARED_T * Math.sqrt(inflation) / batches + MEMORY_ALLOWANCE / count);
    return mean * mean > bound * spread / (batches - 1)
        ? Optional.of(warning((total + open) / count, count))
        : Optional.empty();
  }

  static String warning(double mean, long count) {
    return String.format(
        Locale.ROOT,
        "the mean of %d observations is %.4g, far from the model's 0, which distorts the fit: add the transform demean",
        count,
        mean);
  }
}
