package io.smclab.execution;

import io.smclab.store.Segment;
import io.smclab.study.Cell;
import java.io.Serializable;
import java.util.List;

/**
 * The runs of one Spark task.
 *
 * @param expectedSeconds the scheduler's guess at their time
 * @param mostSeconds the time after which no more are started, and the rest go back to the driver
 */
record Batch(List<Slice> slices, double expectedSeconds, double mostSeconds)
    implements Serializable {
  /**
   * Consecutive replications of a cell.
   *
   * @param index the cell's place in the plan
   * @param key its name in the journal
   */
  record Slice(int index, Cell cell, String key, int first, int count) implements Serializable {}

  /**
   * What a task did.
   *
   * @param done for each slice, how many of its runs, from the first
   * @param seconds for each slice, the wall time that those took
   */
  record Report(Segment segment, int[] done, double[] seconds) implements Serializable {}
}
