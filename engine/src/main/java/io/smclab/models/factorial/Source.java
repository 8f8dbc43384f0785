package io.smclab.models.factorial;

import io.smclab.numerics.Kernels;
import io.smclab.random.RandomStream;

/** One source: its two-state chain, and its weight in each channel. */
final class Source {
  final double[] weights;

  /** a, the chance of being on after being off. */
  double onset;

  // The logs of b and 1 - b, kept apart since b is often within rounding of 1.
  double logStay;
  double logLeave;

  // The shapes of the beta law that b was drawn from.
  double stayShape;
  double leaveShape;

  Source(int channels, double onset) {
    weights = new double[channels];
    this.onset = onset;
  }

  /** Draws b, the chance of staying on, from a beta law. */
  void drawPersistence(double stays, double leaves, RandomStream random) {
    stayShape = stays;
    leaveShape = leaves;
    double stay = logGamma(stays, random);
    double leave = logGamma(leaves, random);
    double rest = StrictMath.log1p(Kernels.exp(-Math.abs(stay - leave)));
    logStay = Math.min(0, stay - leave) - rest;
    logLeave = Math.min(0, leave - stay) - rest;
  }

  // Gamma(s) is Gamma(s + 1) U^(1/s), whose logarithm survives a tiny shape.
  private static double logGamma(double shape, RandomStream random) {
    return Kernels.log(random.gamma(shape + 1)) - random.exponential() / shape;
  }
}
