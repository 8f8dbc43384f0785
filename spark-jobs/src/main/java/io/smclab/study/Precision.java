package io.smclab.study;

import java.io.Serializable;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What decides how many replications a cell gets.
 *
 * @param measure one of {@link #MEASURES}
 * @param quantities those that must meet the target at the last step; empty means all
 * @param targetMcse the largest Monte Carlo standard error of the measure that will do
 * @param minReplications the least that a cell gets, at least 2
 * @param maxReplications the most that a cell gets
 */
public record Precision(
    String measure,
    List<String> quantities,
    double targetMcse,
    int minReplications,
    int maxReplications)
    implements Serializable {
  /** The summary's columns that have a Monte Carlo standard error. */
  public static final List<String> MEASURES =
      List.of("mean", "bias", "variance", "mse", "rmse", "mae", "coverage");

  private static final int FIRST_SIZING_RUNS = 20;

  /**
   * For each round, the sizing runs that a cell then has, and the most replications that they may
   * choose. It is empty if a cell simply gets {@link #maxReplications}.
   */
  public NavigableMap<Integer, Integer> sizingRounds() {
    NavigableMap<Integer, Integer> rounds = new TreeMap<>();
    int most = Math.max(minReplications, FIRST_SIZING_RUNS) < maxReplications ? 0 : maxReplications;
    for (int runs = FIRST_SIZING_RUNS; most < maxReplications; runs *= 2) {
      // More sizing runs allow a smaller margin. The two together cost least near this power.
      most = (int) Math.min(maxReplications, runs * Math.sqrt(runs) / 2);
      rounds.put(runs, most);
    }
    return rounds;
  }
}
