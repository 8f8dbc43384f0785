package io.smclab.datasets;

/** A file that cannot be read as asked. The message names the place, the cause and the cure. */
public final class BadDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  BadDataException(String message) {
    super(message);
  }

  BadDataException(String message, Throwable cause) {
    super(message, cause);
  }
}
