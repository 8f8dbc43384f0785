package io.smclab.models.factorial;

import io.smclab.models.internal.NoisePrior;
import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;

/**
 * The fixed part of the prior.
 *
 * @param concentration alpha: the chances of switching on are products of Beta(alpha, 1) sticks
 * @param amplitudeVar the variance of an active source's amplitude
 * @param weightVar the variance of a source's weight in one channel
 * @param noise the prior of the noise variance
 */
record SourcePrior(double concentration, double amplitudeVar, double weightVar, NoisePrior noise) {
  /** The chance of onset of the source that comes after one with the given chance. */
  double nextStick(double stick, RandomStream random) {
    return stick * Kernels.exp(-random.exponential() / concentration);
  }
}
