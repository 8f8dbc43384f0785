package io.smclab.settings;

import java.math.BigDecimal;

/**
 * An interval of finite numbers.
 *
 * @param lower the lower end, possibly minus infinity
 * @param includesLower whether the lower end belongs to the interval
 * @param upper the upper end, possibly infinity
 * @param includesUpper whether the upper end belongs to the interval
 */
public record Range(double lower, boolean includesLower, double upper, boolean includesUpper) {
  /** Every finite number. */
  public static final Range ANY = open(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Every finite number above zero. */
  public static final Range POSITIVE = open(0, Double.POSITIVE_INFINITY);

  /** The numbers from {@code lower} to {@code upper}, both included. */
  public static Range closed(double lower, double upper) {
    return new Range(lower, true, upper, true);
  }

  /** The numbers strictly between the two. */
  public static Range open(double lower, double upper) {
    return new Range(lower, false, upper, false);
  }

  /** The numbers above {@code lower}, up to and including {@code upper}. */
  public static Range leftOpen(double lower, double upper) {
    return new Range(lower, false, upper, true);
  }

  /** The numbers from {@code lower} up. */
  public static Range atLeast(double lower) {
    return new Range(lower, true, Double.POSITIVE_INFINITY, false);
  }

  /** Whether the value is finite and inside. */
  public boolean contains(double value) {
    return Double.isFinite(value)
        && (includesLower ? value >= lower : value > lower)
        && (includesUpper ? value <= upper : value < upper);
  }

  /** The interval in words, to follow "must be". */
  @Override
  public String toString() {
    if (upper == Double.POSITIVE_INFINITY) {
      return lower == Double.NEGATIVE_INFINITY
          ? "finite"
          : (includesLower ? "at least " : "above ") + plain(lower);
    }
    return "in "
        + (includesLower ? "[" : "(")
        + plain(lower)
        + ", "
        + plain(upper)
        + (includesUpper ? "]" : ")");
  }

  private static String plain(double end) {
    return Double.isFinite(end)
        ? BigDecimal.valueOf(end).stripTrailingZeros().toPlainString()
        : Double.toString(end);
  }
}
