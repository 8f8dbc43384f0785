package io.smclab.filter;

import io.smclab.model.Step;
import io.smclab.random.RandomStream;

/** The law of the current state given the observations so far, exact or by particles. */
public interface Filter {
  /**
   * Takes in the step's observation, starting afresh from the initial law if {@link Step#isFirst}.
   *
   * @return log p(y_t | earlier observations). After minus infinity the filter has no law, and
   *     returns minus infinity until it starts afresh.
   */
  double advance(Step step);

  /** The mean of one component of the state. */
  double mean(int component);

  /** The variance of one component of the state. */
  double variance(int component);

  /** Draws one state. */
  void sample(RandomStream random, double[] state);

  /** Puts all the mass on one state. Continue with {@link Step#resume}. */
  void startAt(double[] state);

  /** A new filter of the same kind. Siblings may share work space, and so must share a thread. */
  Filter sibling();

  /** Takes over the law of a sibling. */
  void copyFrom(Filter sibling);
}
