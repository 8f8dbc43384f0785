package io.smclab.study;

import java.io.Serializable;

/** Where the series of a cell's runs come from. */
public sealed interface CellData extends Serializable {
  /** No series: a standalone method in a study without data. */
  record None() implements CellData {}

  /**
   * Series drawn from the model.
   *
   * @param source a hash of the model, its options and its parameters, but not of the length
   * @param length the number of observations
   * @param fixed whether every replication gets the series of the first
   */
  record Simulated(String source, long length, boolean fixed) implements CellData {}

  /**
   * One series for every replication.
   *
   * @param checksum the key of that series in {@link Plan#series()}
   */
  record Loaded(String checksum) implements CellData {}
}
