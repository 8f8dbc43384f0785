package io.smclab.study;

import java.io.Serializable;
import java.util.SortedMap;

/** What the errors of a cell are measured from. Equal references have equal {@code toString}s. */
public sealed interface CellReference extends Serializable {
  /** Nothing: bias and MSE are null. */
  record None() implements CellReference {}

  /** The study's parameters and the simulated states: {@code ModelSetup.truth}. */
  record Truth() implements CellReference {}

  /** The method's {@code exactAnswer}, which planning has found to be there. */
  record Exact() implements CellReference {}

  /**
   * Fixed numbers.
   *
   * @param values by quantity
   */
  record Values(SortedMap<String, Double> values) implements CellReference {}

  /**
   * The estimates of another cell of the plan, joined on replication, step, quantity and estimator.
   *
   * @param label that cell's label
   * @param cell that cell's id, which is never the id of the cell that refers to it
   */
  record OtherCell(String label, String cell) implements CellReference {}
}
