package io.smclab.check;

import java.util.Locale;

/** Ends a check: the part under test is wrong. */
final class Fault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Fault(String message) {
    super(message);
  }

  static String number(double value) {
    return String.format(Locale.ROOT, "%.5g", value);
  }
}
