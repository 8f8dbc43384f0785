package io.smclab.equations;

/**
 * Mistakes in a model file, or data that it cannot describe. The message is ready to print: for
 * each mistake, the file, line and column, what to write, and the line itself.
 */
public final class EquationException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  EquationException(String message) {
    super(message);
  }
}
