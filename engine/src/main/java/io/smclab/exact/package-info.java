/** Filtering and smoothing with no Monte Carlo error. */
package io.smclab.exact;
