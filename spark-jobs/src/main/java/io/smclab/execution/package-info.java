/**
 * Runs a plan on Spark, computing only what its folder lacks. Start at {@link
 * io.smclab.execution.Sweep}.
 */
package io.smclab.execution;
