package io.smclab.models.hmm;

import io.smclab.series.Observation;
import java.util.function.Consumer;

/** Warns of data so far from zero that sums of its squares lose the digits of the noise. */
final class LostDigits implements Consumer<Observation> {
  // Noise this small beside the level leaves about five good digits in its variance.
  private static final double SMALL_CHANGE = 1e-5;
  private static final int FEWEST_SMALL_CHANGES = 5;

  private final Consumer<String> warnings;
  private double previous = Double.NaN;
  private long changes;
  private long small;
  private boolean warned;

  LostDigits(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  @Override
  public void accept(Observation observation) {
    double y = observation.values()[0];
    if (warned || Double.isNaN(y) || y == previous) {
      return;
    }
    changes++;
    small += Math.abs(y - previous) < SMALL_CHANGE * Math.abs(y) ? 1 : 0;
    previous = y;
    warned = small >= FEWEST_SMALL_CHANGES && 10 * small > changes;
    if (warned) {
      warnings.accept(
          "the observations differ only after their fifth digit, so the EM methods lose digits of obs_var; subtract a constant, as the transform demean does");
    }
  }
}
