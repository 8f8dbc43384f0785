package io.smclab.models;

import io.smclab.series.Observation;
import java.util.function.Consumer;

/** Warns once of a run of zero returns, which demeaning turns into a run of equal ones. */
final class StaleReturns implements Consumer<Observation> {
  private static final int SUSPICIOUS_RUN = 3;

  private final Consumer<String> warnings;
  private double last = Double.NaN;
  private long since;
  private int repeats;
  private boolean warned;

  StaleReturns(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  @Override
  public void accept(Observation observation) {
    double y = observation.values()[0];
    if (warned || Double.isNaN(y)) {
      return;
    }
    if (y != last) {
      last = y;
      since = observation.time();
      repeats = 1;
    } else if (++repeats == SUSPICIOUS_RUN) {
      warned = true;
      warnings.accept(
          "a run of "
              + (y == 0 ? "zero returns" : "equal returns (zero returns before demeaning?)")
              + " starts at step "
              + since
              + "; such runs inflate state_var, so mark stale prices as missing");
    }
  }
}
