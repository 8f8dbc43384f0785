package io.smclab.study;

import java.io.Serializable;
import java.util.List;

/**
 * When a cell has had enough replications.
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
}
