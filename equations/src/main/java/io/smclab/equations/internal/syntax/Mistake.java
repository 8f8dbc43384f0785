package io.smclab.equations.internal.syntax;

/** Abandons the statement in hand. A pass catches it, notes it and goes on with the next. */
public final class Mistake extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int at;
  private final boolean fatal;

  private Mistake(int at, String message, boolean fatal) {
    super(message, null, false, false);
    this.at = at;
    this.fatal = fatal;
  }

  /** A mistake at a place, with a message that says what to write. */
  public Mistake(int at, String message) {
    this(at, message, false);
  }

  /** A limit that is passed, after which no more work is done. */
  public static Mistake fatal(int at, String message) {
    return new Mistake(at, message, true);
  }

  /** The consequence of a mistake that is already noted. */
  public static Mistake echo() {
    return new Mistake(0, null, false);
  }

  int at() {
    return at;
  }

  boolean isFatal() {
    return fatal;
  }
}
