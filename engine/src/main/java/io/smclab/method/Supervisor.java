package io.smclab.method;

/** The caller's side of a run: it takes the output, and may stop the run. */
public interface Supervisor {
  /** Takes an estimate as soon as it is made. */
  void accept(Estimate estimate);

  /** Takes a warning. Each distinct text comes once. */
  default void warn(String message) {}

  /** Called often, so it must be cheap. An exception thrown here ends the run. */
  default void pulse() {}
}
