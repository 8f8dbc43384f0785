package io.smclab.summary;

/**
 * A row of the summary.
 *
 * @param group null for the one row of a cell that has no estimates
 * @param isFinal whether no later step has this cell, quantity and estimator
 */
record Summary(int cell, Group group, boolean isFinal, Measures measures) {}
