/**
 * Particle estimates of smoothed additive sums. {@link io.smclab.smoother.Smoothers} chooses one.
 */
package io.smclab.smoother;
