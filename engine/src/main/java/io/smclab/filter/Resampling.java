package io.smclab.filter;

import java.util.Locale;

/**
 * The resampling schemes. Each gives a particle offspring in proportion to its weight, on average.
 */
public enum Resampling {
  /** Independent draws. */
  MULTINOMIAL,
  /** The whole part of each expected count, and independent draws for the rest. */
  RESIDUAL,
  /** One independent draw in each of n equal strata. */
  STRATIFIED,
  /** One draw, repeated in each of n equal strata. */
  SYSTEMATIC;

  /** The name in study files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
