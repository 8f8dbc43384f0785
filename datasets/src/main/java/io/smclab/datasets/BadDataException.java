package io.smclab.datasets;

import java.util.Optional;

/** A file that cannot be read as asked. The message names the place, the cause and the cure. */
public final class BadDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean undecided;
  private transient Header header;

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

  /** The same refusal, for a column that a header lacks. */
  BadDataException lackedBy(Header found) {
    header = found;
    return this;
  }

  /** The file's header, if the cause is a column that it lacks. */
  public Optional<Header> header() {
    return Optional.ofNullable(header);
  }

  /** Whether more rows could settle the matter, so that a stream should wait for them. */
  boolean isUndecided() {
    return undecided;
  }
}
