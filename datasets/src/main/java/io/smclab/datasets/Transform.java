package io.smclab.datasets;

import java.util.Locale;

/** What can be done to a column of observations. */
enum Transform {
  LOG,
  DIFF,
  LOG_RETURNS,
  PERCENT_LOG_RETURNS,
  DEMEAN,
  STANDARDIZE;

  boolean takesLog() {
    return this == LOG || this == LOG_RETURNS || this == PERCENT_LOG_RETURNS;
  }

  boolean takesDifference() {
    return this == DIFF || this == LOG_RETURNS || this == PERCENT_LOG_RETURNS;
  }

  boolean needsWholeSeries() {
    return this == DEMEAN || this == STANDARDIZE;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
