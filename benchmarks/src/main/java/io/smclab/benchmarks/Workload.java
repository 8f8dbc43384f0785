package io.smclab.benchmarks;

import java.util.function.DoubleSupplier;

/** A piece of work that can be repeated. Successive runs are independent. */
interface Workload {
  /** Does the work once, and returns a number that depends on all of it. */
  double run();

  /** The particle-steps, pairs or sweeps of one run, on average. */
  double units();

  static Workload of(double units, DoubleSupplier work) {
    return new Workload() {
      @Override
      public double run() {
        return work.getAsDouble();
      }

      @Override
      public double units() {
        return units;
      }
    };
  }
}
