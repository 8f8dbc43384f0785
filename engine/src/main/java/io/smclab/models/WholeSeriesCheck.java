package io.smclab.models;

import io.smclab.model.Inspector;
import io.smclab.series.Observation;
import java.util.Optional;
import java.util.function.Consumer;

/** Judges a scalar series at its end and, since a stream may have none, whenever it has doubled. */
abstract class WholeSeriesCheck implements Inspector {
  private static final int FEWEST = 15;
  private static final int FIRST_LOOK = 1024;

  private final Consumer<String> warnings;
  private boolean warned;

  /** The number of values so far. */
  long count;

  WholeSeriesCheck(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Takes a value, which {@link #count} includes. */
  abstract void add(double y);

  /** What is wrong with the values so far. */
  abstract Optional<String> fault();

  @Override
  public final void accept(Observation observation) {
    double y = observation.values()[0];
    if (!warned && !Double.isNaN(y)) {
      count++;
      add(y);
      if (count >= FIRST_LOOK && Long.bitCount(count) == 1) {
        end();
      }
    }
  }

  @Override
  public final void end() {
    if (!warned && count >= FEWEST) {
      Optional<String> fault = fault();
      warned = fault.isPresent();
      fault.ifPresent(warnings);
    }
  }
}
