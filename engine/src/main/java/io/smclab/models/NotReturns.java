package io.smclab.models;

import java.util.Optional;
import java.util.function.Consumer;

/** Warns of prices, or of a mean, where a model wants uncorrelated returns about zero. */
final class NotReturns extends WholeSeriesCheck {
  // For the sum over the root of the sum of squares, which is sub-Gaussian whatever the variances.
  private static final double DEVIATIONS = 4.2;
  // A mean that makes up less of the mean square does no harm, however certain.
  private static final double HARMLESS_SHARE = 0.01;

  private double mean;
  private double spread;
  private double changes;
  private double previous;
  private boolean positive = true;

  NotReturns(Consumer<String> warnings) {
    super(warnings);
  }

  @Override
  void add(double y) {
    double gap = y - mean;
    mean += gap / count;
    spread += gap * (y - mean);
    changes += count == 1 ? 0 : (y - previous) * (y - previous);
    previous = y;
    positive &= y > 0;
  }

  @Override
  Optional<String> fault() {
    // The squared changes of returns sum to twice their spread, and those of prices to far less.
    if (positive && changes < spread) {
      return Optional.of(
          "the observations are all positive and each is near the last, like prices, but the model is for returns: add the transforms percent-log-returns and demean");
    }
    double share = mean * mean / (mean * mean + spread / count);
    return share > HARMLESS_SHARE && count * share > DEVIATIONS * DEVIATIONS
        ? Optional.of(DistantMean.warning(mean, count))
        : Optional.empty();
  }
}
