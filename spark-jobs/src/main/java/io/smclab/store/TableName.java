package io.smclab.store;

import java.util.Locale;

/** The four tables of a result folder, in the order in which they are published. */
public enum TableName {
  CELLS,
  RUNS,
  ESTIMATES,
  SUMMARY;

  /** The name of its folder, and its name in SQL. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
