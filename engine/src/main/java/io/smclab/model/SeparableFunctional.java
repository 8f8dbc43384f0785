package io.smclab.model;

/**
 * A functional whose terms are a(x_{t-1}) + sum_f c_f(x_{t-1}) b_f(x_t) + d(x_t). A backward
 * expectation then needs only the expected factors c_f, not every pair of particles.
 */
public interface SeparableFunctional extends AdditiveFunctional {
  /** The number of factors c_f. */
  int factorCount();

  /** Adds a(x_{t-1}) to the sums, and writes the factors c_f(x_{t-1}), for every particle. */
  void addPrevious(Step step, Cloud previous, double[][] sums, double[][] factors);

  /** Adds the remaining terms, with the given values (or expectations) in place of the factors. */
  void addCurrent(Step step, double[][] factors, Cloud current, double[][] sums);

  @Override
  default void add(Step step, Cloud previous, Cloud current, double[][] sums) {
    double[][] factors = step.scratchRows(factorCount(), current.size());
    addPrevious(step, previous, sums, factors);
    addCurrent(step, factors, current, sums);
  }
}
