package io.smclab.model;

/** A computation that cannot give a trustworthy number. It ends one run. */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** A failure whose message says where and why. */
  public NumericalFailure(String message) {
    super(message);
  }
}
