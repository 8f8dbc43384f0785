/** What empirical Bayes shares with the built-in samplers. Not part of the public interface. */
package io.smclab.ml.empirical.internal;
