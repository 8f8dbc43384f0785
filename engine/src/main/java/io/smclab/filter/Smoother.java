package io.smclab.filter;

import io.smclab.model.Step;
import io.smclab.model.Sums;

/** A filter that also tracks the smoothed sums of an additive functional. */
public interface Smoother {
  /**
   * Takes in the step's observation, with a fresh filter and zero sums if {@link Step#isFirst}. The
   * parameters may differ from those of the step before.
   *
   * @return log p(y_t | earlier observations)
   * @throws io.smclab.model.NumericalFailure if the observation is impossible
   */
  double advance(Step step);

  /** Multiplies the sums and their counts, to forget the past. The filter goes on, even after 0. */
  void discount(double factor);

  /** Writes the sums given all observations so far. Reading changes no later result. */
  void read(Sums into);

  /** The filter underneath. */
  Filter filter();

  /** Sets the number of particles from the next step on. An exact smoother ignores it. */
  default void resize(int particles) {}
}
