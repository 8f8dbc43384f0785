package io.smclab.model;

import io.smclab.numerics.Kernels;
import io.smclab.settings.Range;

/** The values that a parameter's elements may take, with a smooth map onto the whole line. */
public final class Domain {
  /** Any number, mapped to itself. */
  public static final Domain REAL = new Domain(Range.ANY);

  /** Numbers above zero, mapped by the logarithm. */
  public static final Domain POSITIVE = new Domain(Range.POSITIVE);

  /** Probabilities that sum to one along each row. {@link FreeParameters} maps whole rows. */
  public static final Domain SIMPLEX = new Domain(Range.closed(0, 1));

  private final Range range;

  private Domain(Range range) {
    this.range = range;
  }

  /** Numbers strictly between two finite ends, mapped by the logit. */
  public static Domain between(double lower, double upper) {
    if (!(lower < upper && Double.isFinite(upper - lower))) {
      throw new IllegalArgumentException("no finite interval runs from " + lower + " to " + upper);
    }
    return new Domain(Range.open(lower, upper));
  }

  /**
   * The numbers of any interval. A half-line is mapped by the logarithm of the distance from its
   * end. An end that belongs to the interval is a valid value, and lies at an infinite coordinate.
   */
  public static Domain of(Range range) {
    double lower = range.lower();
    double upper = range.upper();
    if (!(lower < upper)
        || (Double.isFinite(lower) && Double.isFinite(upper) && Double.isInfinite(upper - lower))) {
      throw new IllegalArgumentException("no interval runs from " + lower + " to " + upper);
    }
    if (Double.isInfinite(upper) && Double.isInfinite(lower)) {
      return REAL;
    }
    return Double.isInfinite(upper) && lower == 0 && !range.includesLower()
        ? POSITIVE
        : new Domain(range);
  }

  /** The interval that holds every element. */
  public Range range() {
    return range;
  }

  /** A value on the unconstrained scale. */
  public double unconstrain(double value) {
    if (this == REAL) {
      return value;
    }
    if (Double.isInfinite(range.lower())) {
      return -Kernels.log(range.upper() - value);
    }
    double above = value - range.lower();
    return Kernels.log(Double.isInfinite(range.upper()) ? above : above / (range.upper() - value));
  }

  /** The inverse of {@link #unconstrain}. */
  public double constrain(double free) {
    if (this == REAL) {
      return free;
    }
    if (Double.isInfinite(range.lower())) {
      return range.upper() - Kernels.exp(-free);
    }
    return Double.isInfinite(range.upper())
        ? range.lower() + Kernels.exp(free)
        : range.lower() + (range.upper() - range.lower()) / (1 + Kernels.exp(-free));
  }

  /** The derivative of {@link #constrain} at the point that maps to {@code value}. */
  public double slope(double value) {
    if (this == REAL) {
      return 1;
    }
    if (Double.isInfinite(range.lower())) {
      return range.upper() - value;
    }
    return Double.isInfinite(range.upper())
        ? value - range.lower()
        : (value - range.lower()) * (range.upper() - value) / (range.upper() - range.lower());
  }
}
