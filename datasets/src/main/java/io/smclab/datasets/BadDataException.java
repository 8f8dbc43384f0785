package io.smclab.datasets;

/** A file that cannot be read as asked. The message names the place, the cause and the cure. */
public final class BadDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean undecided;

  BadDataException(String message) {
    this(message, null);
  }

  BadDataException(String message, Throwable cause) {
    this(message, cause, false);
  }

  BadDataException(String message, Throwable cause, boolean undecided) {
    super(message, cause);
    this.undecided = undecided;
  }

  /** Whether more rows could settle the matter, so that a stream should wait for them. */
  boolean isUndecided() {
    return undecided;
  }
}
