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

  /** The interval that holds every element. */
  public Range range() {
    return range;
  }

  /** A value on the unconstrained scale. */
  public double unconstrain(double value) {
    if (this == REAL) {
      return value;
    }
    return Kernels.log(
        this == POSITIVE ? value : (value - range.lower()) / (range.upper() - value));
  }

  /** The inverse of {@link #unconstrain}. */
  public double constrain(double free) {
    if (this == REAL) {
      return free;
    }
    return this == POSITIVE
        ? Kernels.exp(free)
        : range.lower() + (range.upper() - range.lower()) / (1 + Kernels.exp(-free));
  }

  /** The derivative of {@link #constrain} at the point that maps to {@code value}. */
  public double slope(double value) {
    if (this == REAL) {
      return 1;
    }
    return this == POSITIVE
        ? value
        : (value - range.lower()) * (range.upper() - value) / (range.upper() - range.lower());
  }
}
