package io.smclab.series;

import java.util.Optional;

/** Observations y_1 to y_T, with their inputs, read in order. */
public interface Series {
  /** The length of a series that is still arriving. Such a series can be opened only once. */
  long UNKNOWN_LENGTH = -1;

  /** One pass over a series. */
  interface Cursor {
    /** Fills {@code into} with the next step, or returns false at the end. */
    boolean next(Observation into);
  }

  /** T, missing observations included, or {@link #UNKNOWN_LENGTH}. */
  long length();

  /** The number of components of an observation. */
  int width();

  /** The number of inputs at each step. */
  int inputCount();

  /** Starts a pass from step 1. Every pass gives the same values. */
  Cursor open();

  /** A second record, held out from the fit, on which a model may assess itself. */
  default Optional<StoredSeries> testRecord() {
    return Optional.empty();
  }

  /** A buffer of the right shape for {@link Cursor#next}. */
  default Observation newObservation() {
    return new Observation(width(), inputCount());
  }

  /** The whole series in memory, for methods that go over it more than once. */
  default StoredSeries stored() {
    return head(Integer.MAX_VALUE);
  }

  /** The first {@code count} steps, or all if there are fewer, in memory. */
  default StoredSeries head(int count) {
    return StoredSeries.collect(this, count);
  }
}
