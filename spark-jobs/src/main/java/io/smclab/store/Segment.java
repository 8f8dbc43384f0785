package io.smclab.store;

import java.io.Serializable;
import java.util.List;

/** One file of the journal, and the runs that it holds. */
public record Segment(String name, long bytes, List<Span> spans) implements Serializable {
  /**
   * Consecutive replications of one cell that ended alike.
   *
   * @param key see {@link CellEntry#key()}
   * @param verdict see {@link RunResult#verdict()}
   * @param estimates how many they recorded in all
   */
  public record Span(String key, int first, int count, long verdict, long estimates)
      implements Serializable {}
}
