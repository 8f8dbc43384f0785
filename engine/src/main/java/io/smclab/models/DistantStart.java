package io.smclab.models;

import io.smclab.model.Inspector;
import io.smclab.series.Observation;
import java.util.function.Consumer;

/** Warns when a series begins far from the initial law, so that its first step swamps the fit. */
final class DistantStart implements Inspector {
  private static final int CHANGES = 30;
  private static final int FEWEST_CHANGES = 5;
  private static final double DEVIATIONS = 6;

  private final double mean;
  private final double variance;
  private final Consumer<String> warnings;
  private double first = Double.NaN;
  private long firstTime;
  private double previous;
  private double squares;
  private int changes;

  DistantStart(double mean, double variance, Consumer<String> warnings) {
    this.mean = mean;
    this.variance = variance;
    this.warnings = warnings;
  }

  @Override
  public void accept(Observation observation) {
    double y = observation.values()[0];
    if (Double.isNaN(y) || changes == CHANGES) {
      return;
    }
    if (Double.isNaN(first)) {
      first = y;
      firstTime = observation.time();
    } else {
      squares += (y - previous) * (y - previous);
      if (++changes == CHANGES) {
        judge();
      }
    }
    previous = y;
  }

  @Override
  public void end() {
    if (changes >= FEWEST_CHANGES && changes < CHANGES) {
      judge();
    }
  }

  private void judge() {
    if (Math.abs(first - mean)
        > DEVIATIONS * Math.sqrt(variance + (double) firstTime * squares / changes)) {
      warnings.accept(
          "the first observation, "
              + first
              + ", is far from the initial law N("
              + mean
              + ", "
              + variance
              + "), which distorts the fit: set the model option 'initial: diffuse'");
    }
  }
}
